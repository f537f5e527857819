"""The way to the DSB."""

from upi_site.http import outbound
from upi_site.http.outbound import Blocked

__all__ = ["Blocked", "Route"]


class Route(outbound.Route):
    party = "DSB"
    address_name = "UPI_DSB_URL"
