"""What stands around the results: navigation, scenarios, the side panel and the status bar."""
