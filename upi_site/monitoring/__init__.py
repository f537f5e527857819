"""What the service tells those who run it: counts for Prometheus, and the log as JSON.

Start with `metrics.py`, which says what is counted. `counts.py` adds the counts up over a server's
processes, and `families.py` shapes them for Prometheus. The route `/metrics` is in
`products/api/metrics.py`.
"""
