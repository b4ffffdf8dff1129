"""The course tools as JSON. Numbers in a query are read as typed ones are, so `0,025 mm` is as good as `25`."""

from ninja import Router

from fits.api.tools import chain, choosing, parts, tables

router = Router()
for module in (tables, choosing, chain, parts):
    router.add_router("", module.router)
