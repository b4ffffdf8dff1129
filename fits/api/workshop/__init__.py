"""The workshop's tools as JSON. A query has the parameters of the page's address, and is read in the same way."""

from ninja import Router

from fits.api.workshop import bought, making, press, sharing

router = Router(tags=["Workshop"])
for module in (press, bought, making, sharing):
    router.add_router("", module.router)
