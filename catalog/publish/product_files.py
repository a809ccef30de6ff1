"""The files of one product, by their endings, and the front of its datasheet for the catalog."""

from catalog.product.products import Product
from catalog.publish.cad.stage import outside_step, product_step
from catalog.publish.content import datasheet
from catalog.publish.drawings.drawing import Drawing
from catalog.publish.drawings.gears import is_drawable, shapes_of
from catalog.publish.edition import Edition, PublishedSeries
from catalog.publish.pdf import documents
from catalog.publish.pdf.page_frame import set_tightly
from catalog.publish.pdf.shop_sheets import shop_sheets
from catalog.publish.pdf.writer import pdf
from catalog.publish.web import pages as web
from catalog.text import Text

Files = tuple[dict[str, bytes], list[Drawing]]


def product_files(edition: Edition, published: PublishedSeries, product: Product) -> Files:
    result, say, files, front = published.result, edition.say, dict[str, bytes](), []
    back = datasheet.back_pages(edition, result, product) if edition.formats & {"pdf", "html"} else []
    if "pdf" in edition.formats:
        front = set_tightly(edition, datasheet.front_page(edition, result, product))
        pages = [*front, *(page for blocks in back for page in set_tightly(edition, blocks))]
        files[".pdf"] = documents.plain_document(
            edition, pages, say(Text("Datasheet {name}", name=product.name)), result
        )
        title = say(Text("Manufacturing sheets {name}", name=product.name))
        files["-dimensions.pdf"] = pdf(shop_sheets(edition, result, product), edition, title, edition.stamp(result))
    if "dxf" in edition.formats and product.own_stage:
        from catalog.publish.cad.dxf import dxf_files

        files |= dxf_files(edition, result, shapes_of(product.own_stage))
    if "step" in edition.formats and is_drawable(product):
        files[".step"] = product_step(edition, result, product)
    if "step" in edition.formats and product.layout:
        files["-outside.step"] = outside_step(edition, result, product)
    if "html" in edition.formats:
        files[".html"] = web.product_page(
            edition, published, product, [block for page in back for block in page], list(files)
        )
    return files, front
