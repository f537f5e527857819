"""The Django project: settings, accounts, the `upi` command, and what the apps share."""
