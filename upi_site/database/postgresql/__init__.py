"""Django's PostgreSQL backend, changed so that a server that does not reply is an outage."""
