"""The address by which other people's devices reach this site."""

import ipaddress
from dataclasses import dataclass
from urllib.parse import urlsplit

import segno
from django.conf import settings
from django.http import HttpRequest
from django.utils.safestring import SafeString, mark_safe

from exercises.access.network import address_for_phones, listens_to_phones


def _only_this_computer(url: str) -> bool:
    host = urlsplit(url).hostname or ""
    try:
        address = ipaddress.ip_address(host)
    except ValueError:
        return host.rstrip(".").rpartition(".")[2] == "localhost"
    return address.is_loopback or address.is_unspecified


@dataclass(frozen=True)
class SiteAddress:
    url: str

    @property
    def unreachable(self) -> bool:
        return _only_this_computer(self.url)

    @property
    def local_network(self) -> bool:
        return not settings.PUBLIC_URL and not self.unreachable

    @property
    def can_be_opened_up(self) -> bool:
        """Whether "This server" can let phones in, with no restart."""
        return listens_to_phones()

    @property
    def to_type(self) -> str:
        return urlsplit(self.url).netloc


def site_address(request: HttpRequest) -> SiteAddress:
    url = settings.PUBLIC_URL or f"{request.scheme}://{request.get_host()}"
    if _only_this_computer(url):
        url = address_for_phones() or url
    return SiteAddress(url)


def qr_code(link: str) -> SafeString:
    """Black on white in the dark theme too: not every camera reads the reverse."""
    return mark_safe(segno.make_qr(link, error="m").svg_inline(omitsize=True, light="#fff"))
