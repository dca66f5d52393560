"""Harvesting in continuous time: effort, quota, the budworm and delays."""
