"""What happens around every request: the log line, error replies, and the admin's own pages.

Start with `middleware.py`. Who may make a request is decided in `upi_site.accounts`.
The service's own calls to other hosts go through `outbound.py`.
"""
