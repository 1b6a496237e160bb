"""Controls, settings, links and the administrator's configuration."""
