"""The addresses at which a server can be opened."""

from ipaddress import ip_address

import ifaddr

EVERY_ADDRESS = ("0.0.0.0", "::")
# Networks of virtual machines, containers and VPNs, which no phone is on.
_VIRTUAL = ("docker", "br-", "veth", "virbr", "virtual", "vmnet", "vmware", "vbox", "hyper-v", "tun", "tap", "wg")


def url(host: str, port: int) -> str:
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"


def network_hosts(host: str) -> list[str]:
    """How other devices reach a server that listens on `host`, likeliest first; none if it listens on loopback."""
    if host not in EVERY_ADDRESS:
        return [] if ip_address(host).is_loopback else [host]
    found = [
        (any(word in adapter.nice_name.lower() for word in _VIRTUAL), address.ip)
        for adapter in ifaddr.get_adapters()
        for address in adapter.ips
        if isinstance(address.ip, str)
        and not (ip_address(address.ip).is_loopback or ip_address(address.ip).is_link_local)
    ]
    return [address for _virtual, address in sorted(found, key=lambda entry: entry[0])]
