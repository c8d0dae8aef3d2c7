"""A growing plant as one web page, which needs no kernel and no network."""

from lnb.rendering.page.assembly import GrowingPage, page_bytes

__all__ = ["GrowingPage", "page_bytes"]
