"""The plots of yield, risk, advice and forecasts."""
