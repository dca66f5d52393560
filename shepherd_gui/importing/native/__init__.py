"""What the files of each assessment program mean. Nothing here is guessed."""
