"""The mathematics behind the dashboard: functions from a model to plain numbers."""
