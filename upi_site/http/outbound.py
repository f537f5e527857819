"""The way to another host: which proxy leads there, whose certificates count, why it is blocked."""

import os
import re
import socket
import ssl
import threading
import urllib.request
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from ipaddress import ip_address, ip_network
from typing import Any

import certifi
import httpx
import socksio
import truststore

_PROXY_SCHEMES = ("http", "https", "socks5", "socks5h")


class Blocked(Exception):
    """The message names the cause, and holds no credentials."""


class OutboundRoute:
    """Raises Blocked if the environment names a proxy or certificates that cannot be used."""

    party: str
    """This is who is called, as messages name them after "the"."""
    address_name: str
    """This says where the URL came from, such as the name of a setting."""

    def __init__(self, url: str, *, is_direct: bool, seconds: float) -> None:
        try:
            self._url = _parsed(url)
        except ValueError:
            raise Blocked(f"{self.address_name} is not a URL.") from None
        self._seconds = seconds
        self._authorities = _authorities() if self._url.scheme == "https" else None
        self.proxy = None if is_direct else _proxy_for(self._url)

    def post(self, **request: Any) -> AbstractContextManager[httpx.Response]:
        return self.send("POST", **request)

    @contextmanager
    def send(self, method: str, **request: Any) -> Iterator[httpx.Response]:
        """Give a reply whose body is still to be read. Raises Blocked, during the reading too."""
        proxy = None
        if self.proxy:
            authorities = self._authorities if self.proxy.scheme == "https" else None
            proxy = httpx.Proxy(self.proxy, ssl_context=authorities)
        # Plain HTTP needs no authorities, and httpx would be slow to load its own.
        trusted = self._authorities or ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
        try:
            with (
                # httpx's own reading of the environment fails on a network in NO_PROXY.
                httpx.Client(
                    proxy=proxy,
                    verify=trusted,
                    trust_env=False,
                    timeout=self._seconds,
                    follow_redirects=False,
                ) as client,
                client.stream(
                    method, self._url, extensions={"trace": _SocksTimeout(self._seconds)}, **request
                ) as response,
            ):
                yield response
        except (httpx.HTTPError, socksio.SOCKSError) as error:
            raise Blocked(self._explain(error)) from None

    def _explain(self, error: Exception) -> str:
        """Explain the error in our own words, since its message may quote what was sent."""
        proxy = f"the proxy {self.proxy.netloc.decode()}" if self.proxy else None
        way = f" through {proxy}" if proxy else ""
        if untrusted := _cause(error, ssl.SSLCertVerificationError):
            return (
                f"The certificate offered for {self._url.host}{way} is not trusted: "
                f"{untrusted.verify_message.rstrip('.')}. If your firm has its own certificate "
                "authority, name its PEM file in SSL_CERT_FILE."
            )
        if tls := _cause(error, ssl.SSLError):
            return f"TLS failed on the way to {self._url.host}{way} ({tls.reason or 'no reason'})."
        if isinstance(error, socksio.SOCKSError):
            return f"The {self.party} could not be reached: {proxy} gave no SOCKS5 reply."
        if isinstance(error, httpx.ProxyError):
            if re.match("407|Invalid username|Requested ", str(error)):
                return (
                    f"The {self.party} could not be reached: {proxy} wants a user and password "
                    "that it knows. Give them in its address, as user:password@host."
                )
            # An HTTP proxy's status, or httpcore's words for the code of a SOCKS proxy.
            said = re.sub(r"(?<=^\d{3}) .*|^.*: |\.$", "", str(error))
            return (
                f"The {self.party} could not be reached: {proxy} refused the connection ({said})."
            )
        if isinstance(error, httpx.ConnectError | httpx.ConnectTimeout):
            return f"The {self.party} could not be reached{way}: {_why_unconnected(error)}."
        if isinstance(error, httpx.TimeoutException):
            wait = f"{self._seconds:g} seconds"
            return f"No whole reply came from the {self.party}{way} within {wait}."
        return f"The connection to the {self.party}{way} failed ({type(error).__name__})."


def _why_unconnected(error: Exception) -> str:
    if _cause(error, socket.gaierror):
        return "the host name is not known"
    if isinstance(error, httpx.ConnectTimeout):
        return "the connection timed out"
    cause = _cause(error, OSError)
    if cause and cause.strerror:
        return str(cause.strerror).lower().rstrip(".")
    return "the connection failed"


def _cause(error: BaseException | None, kind: type[BaseException]) -> Any:
    """Find the error of this kind that led to the given one, if there is any."""
    while error and not isinstance(error, kind):
        error = error.__cause__ or error.__context__
    return error


def _parsed(address: str) -> httpx.URL:
    """Raises ValueError unless a connection to it can be tried."""
    try:
        url = httpx.URL(address)
    except httpx.InvalidURL as error:
        raise ValueError from error
    if not url.host.encode("idna") or not 0 < (url.port or 1) < 65536:
        raise ValueError
    return url


def _proxy_for(url: httpx.URL) -> httpx.URL | None:
    proxies = urllib.request.getproxies()
    kind = url.scheme if url.scheme in proxies else "all"
    if kind not in proxies or _is_exempt(url, proxies.get("no", "")):
        return None
    scheme, _, rest = proxies[kind].strip().rpartition("://")
    scheme = {"": "http", "socks": "socks5"}.get(scheme.lower(), scheme.lower())
    with suppress(ValueError):
        proxy = _parsed(f"{scheme}://{rest}")
        # A password with a bare / ? or # would turn the user's name into the host.
        if scheme in _PROXY_SCHEMES and not re.search("[/?#]", rest.rstrip("/")):
            return proxy
    raise Blocked(
        f"{kind.upper()}_PROXY must look like http://host:port, https://host:port or "
        "socks5://host:port. Percent-encode any user and password in it."
    )


def _is_exempt(url: httpx.URL, no_proxy: str) -> bool:
    place = f"{url.host}:{url.port or 443}"
    if not no_proxy:
        return bool(urllib.request.proxy_bypass(place))  # macOS and Windows have their own list
    for entry in no_proxy.lower().replace(",", " ").split():
        name = entry.rpartition("://")[2].lstrip("*.")
        if entry == "*" or any(f".{host}".endswith(f".{name}") for host in (url.host, place)):
            return True
        with suppress(ValueError):
            if ip_address(url.host) in ip_network(re.sub(r"[][]", "", entry), strict=False):
                return True
    return False


def _authorities() -> ssl.SSLContext:
    """Trust the authorities that the environment names, or else the system's and Mozilla's."""
    file, folder = os.environ.get("SSL_CERT_FILE"), os.environ.get("SSL_CERT_DIR")
    if not (file or folder):
        system = truststore.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
        system.load_verify_locations(certifi.where())
        return system
    if folder and not any(map(os.path.isdir, folder.split(os.pathsep))):
        raise Blocked(f"SSL_CERT_DIR names {folder}, which is not a folder.")
    # Not create_default_context, whose rules from Python 3.13 on refuse many firms' authorities.
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    context.verify_flags |= ssl.VERIFY_X509_PARTIAL_CHAIN
    try:
        context.load_verify_locations(file or None, folder or None)
    except OSError as error:
        cause = "It holds no PEM certificate" if isinstance(error, ssl.SSLError) else error.strerror
        raise Blocked(f"SSL_CERT_FILE names {file}, which cannot be used. {cause}.") from None
    return context


class _SocksTimeout:
    """Follows a request's steps, since httpcore would wait for ever on a silent SOCKS proxy."""

    def __init__(self, seconds: float) -> None:
        self._seconds = seconds

    def __call__(self, step: str, details: dict[str, Any]) -> None:
        if step == "socks.setup_socks5_connection.started":
            self._socket = details["stream"].get_extra_info("socket")
            self._timer = threading.Timer(self._seconds, self._hang_up)
            self._timer.start()
        elif step.startswith("socks.setup_socks5_connection."):
            self._timer.cancel()
            if step.endswith(".failed"):
                self._socket.close()

    def _hang_up(self) -> None:
        with suppress(OSError):
            self._socket.shutdown(socket.SHUT_RDWR)
