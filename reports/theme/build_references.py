"""Writes reference.docx and reference.pptx, which hold the styles of Word and PowerPoint output.

Run it after changing a style here: `python reports/theme/build_references.py`.
"""

import zipfile
from pathlib import Path

SCHEMAS = "http://schemas.openxmlformats.org"
OFFICE = f"{SCHEMAS}/officeDocument/2006/relationships"
WORD = f'xmlns:w="{SCHEMAS}/wordprocessingml/2006/main" xmlns:r="{OFFICE}"'
DRAWING = f'xmlns:a="{SCHEMAS}/drawingml/2006/main"'
SLIDES = f'{DRAWING} xmlns:r="{OFFICE}" xmlns:p="{SCHEMAS}/presentationml/2006/main"'
ACCENT, QUIET = "17405C", "55616B"


def relationships(*targets: tuple[str, str]) -> str:
    listed = "".join(
        f'<Relationship Id="rId{number}" Type="{OFFICE}/{kind}" Target="{target}"/>'
        for number, (kind, target) in enumerate(targets, 1)
    )
    return f'<Relationships xmlns="{SCHEMAS}/package/2006/relationships">{listed}</Relationships>'


def content_types(kinds: dict[str, str]) -> str:
    prefix = "application/vnd.openxmlformats"
    listed = "".join(
        f'<Override PartName="/{part}" ContentType="{prefix}-officedocument.{kind}+xml"/>'
        for part, kind in kinds.items()
    )
    return (
        f'<Types xmlns="{SCHEMAS}/package/2006/content-types">'
        f'<Default Extension="rels" ContentType="{prefix}-package.relationships+xml"/>'
        f'<Default Extension="xml" ContentType="application/xml"/>{listed}</Types>'
    )


def font(points: float, colour: str = "", bold: bool = False, face: str = "Arial") -> str:
    return (
        f'<w:rFonts w:ascii="{face}" w:hAnsi="{face}" w:cs="{face}"/>'
        + "<w:b/>" * bold
        + f'<w:color w:val="{colour}"/>' * bool(colour)
        + f'<w:sz w:val="{round(points * 2)}"/>'
    )


def spacing(before: int, after: int) -> str:
    return f'<w:spacing w:before="{before * 20}" w:after="{after * 20}"/>'


def border(side: str, eighths: int, colour: str = "000000", gap: int = 0) -> str:
    return f'<w:{side} w:val="single" w:sz="{eighths}" w:space="{gap}" w:color="{colour}"/>'


def style(name: str, layout: str = "", run: str = "", base: str = "Normal") -> str:
    id = name.replace(" ", "").replace("toc", "TOC").replace("heading", "Heading")
    id = id.replace("footnotetext", "FootnoteText").replace("caption", "Caption")
    return (
        f'<w:style w:type="paragraph" w:styleId="{id}"><w:name w:val="{name}"/>'
        f'<w:basedOn w:val="{base}"/><w:qFormat/><w:pPr>{layout}</w:pPr><w:rPr>{run}</w:rPr>'
        "</w:style>"
    )


def character_style(id: str, name: str, run: str) -> str:
    return (
        f'<w:style w:type="character" w:styleId="{id}"><w:name w:val="{name}"/>'
        f"<w:rPr>{run}</w:rPr></w:style>"
    )


def notice_style(name: str, edge: str, fill: str) -> str:
    box = f'<w:pBdr>{border("left", 24, edge, 8)}</w:pBdr><w:shd w:val="clear" w:fill="{fill}"/>'
    return style(name, f'<w:keepLines/>{box}{spacing(4, 4)}<w:ind w:left="200"/>', font(9.5))


def word_styles() -> str:
    keep = "<w:keepNext/><w:keepLines/>"
    rule = f"<w:pBdr>{border('bottom', 16, ACCENT, 6)}</w:pBdr>"
    leader = '<w:tabs><w:tab w:val="right" w:leader="dot" w:pos="9360"/></w:tabs>'
    styles = [
        '<w:style w:type="paragraph" w:default="1" w:styleId="Normal"><w:name w:val="Normal"/>'
        "<w:qFormat/></w:style>",
        style("Body Text", spacing(0, 8)),
        style("First Paragraph", base="BodyText"),
        style("Compact", spacing(1, 3), base="BodyText"),
        style("Block Text", '<w:ind w:left="480" w:right="480"/>', base="BodyText"),
        style("Bibliography", base="BodyText"),
        style("Abstract", base="BodyText"),
        style("Abstract Title", keep, "<w:b/>"),
        style("Definition Term", keep, "<w:b/>"),
        style("Definition", '<w:ind w:left="480"/>', base="BodyText"),
        style("Source Code", spacing(4, 8)),
        style("footnote text", run='<w:sz w:val="18"/>'),
        style("Title", rule + spacing(24, 10), font(22, ACCENT, bold=True)),
        style("Subtitle", spacing(0, 8), font(13)),
        style("Author", spacing(0, 2), font(10, QUIET)),
        style("Date", spacing(0, 14), font(10, QUIET)),
        style("TOC Heading", keep + spacing(18, 6), font(15, ACCENT, bold=True)),
        style("toc 1", leader + spacing(4, 1), font(9.5, bold=True)),
        style("toc 2", leader + spacing(0, 1) + '<w:ind w:left="240"/>', font(9.5)),
        style("caption", "<w:keepLines/>" + spacing(4, 14), font(9)),
        style("Image Caption", base="Caption"),
        style("Table Caption", keep + spacing(12, 5), base="Caption"),
        style("Captioned Figure", keep + spacing(10, 0) + '<w:jc w:val="center"/>'),
        style("After Table", run=font(8)),
        style("Footer", '<w:jc w:val="right"/>', font(8, QUIET)),
        notice_style("Warning", "B84A00", "FDF2E7"),
        notice_style("Note", "0B62A0", "EEF4F9"),
        character_style("Hyperlink", "Hyperlink", f'<w:color w:val="{ACCENT}"/>'),
        character_style(
            "VerbatimChar",
            "Verbatim Char",
            '<w:rFonts w:ascii="Consolas" w:hAnsi="Consolas"/><w:sz w:val="17"/>',
        ),
        character_style(
            "FootnoteReference", "footnote reference", '<w:vertAlign w:val="superscript"/>'
        ),
        '<w:style w:type="table" w:styleId="Table"><w:name w:val="Table"/><w:tblPr>'
        f"<w:tblBorders>{border('top', 8)}{border('bottom', 8)}"
        f"{border('insideH', 2, 'D5DBE0')}</w:tblBorders><w:tblCellMar>"
        '<w:left w:w="70" w:type="dxa"/><w:right w:w="70" w:type="dxa"/></w:tblCellMar></w:tblPr>'
        '<w:trPr><w:cantSplit/></w:trPr><w:tblStylePr w:type="firstRow"><w:rPr><w:b/></w:rPr>'
        f'<w:tcPr><w:tcBorders>{border("bottom", 4)}</w:tcBorders><w:vAlign w:val="bottom"/>'
        "</w:tcPr></w:tblStylePr></w:style>",
    ]
    for level, points in enumerate([15, 12, 10.5, 10, 10, 10]):
        layout = f'{keep}{spacing(18 - 2 * level, 6)}<w:outlineLvl w:val="{level}"/>'
        styles.append(style(f"heading {level + 1}", layout, font(points, ACCENT, bold=True)))
    for points in (9, 8, 7):
        styles.append(style(f"Table Text {points}", spacing(2, 2), font(points)))
        styles.append(style(f"Table Text {points} Kept", keep, base=f"TableText{points}"))
    return (
        f"<w:styles {WORD}><w:docDefaults><w:rPrDefault><w:rPr>"
        f'{font(11, face="Times New Roman")}<w:lang w:val="en-GB"/></w:rPr></w:rPrDefault>'
        "<w:pPrDefault><w:pPr><w:widowControl/></w:pPr></w:pPrDefault></w:docDefaults>"
        f"{''.join(styles)}</w:styles>"
    )


def word_parts() -> dict[str, str]:
    return {
        "[Content_Types].xml": content_types(
            {
                "word/document.xml": "wordprocessingml.document.main",
                "word/styles.xml": "wordprocessingml.styles",
                "word/footer1.xml": "wordprocessingml.footer",
                "word/settings.xml": "wordprocessingml.settings",
            }
        ),
        "_rels/.rels": relationships(("officeDocument", "word/document.xml")),
        "word/_rels/document.xml.rels": relationships(
            ("footer", "footer1.xml"), ("styles", "styles.xml"), ("settings", "settings.xml")
        ),
        "word/document.xml": f"<w:document {WORD}><w:body><w:p/><w:sectPr>"
        '<w:footerReference w:type="default" r:id="rId1"/><w:pgSz w:w="11906" w:h="16838"/>'
        '<w:pgMar w:top="1304" w:right="1273" w:bottom="1304" w:left="1273" w:header="680" '
        'w:footer="680" w:gutter="0"/></w:sectPr></w:body></w:document>',
        "word/footer1.xml": f'<w:ftr {WORD}><w:p><w:pPr><w:pStyle w:val="Footer"/></w:pPr>'
        '<w:fldSimple w:instr="PAGE"><w:r><w:t>1</w:t></w:r></w:fldSimple></w:p></w:ftr>',
        "word/settings.xml": f'<w:settings {WORD}><w:compat><w:compatSetting w:val="15" '
        'w:name="compatibilityMode" w:uri="http://schemas.microsoft.com/office/word"/>'
        "</w:compat></w:settings>",
        "word/styles.xml": word_styles(),
    }


def text_level(
    level: int, points: int, colour: str = "tx1", bold: int = 0, bullet: bool = False
) -> str:
    before = '<a:spcBef><a:spcPts val="900"/></a:spcBef><a:buChar char="•"/>' * bullet
    indent = f' marL="{level * 285750}" indent="-285750"' * bullet
    return (
        f'<a:lvl{level}pPr algn="l"{indent}>{before}<a:defRPr sz="{points * 100}" b="{bold}">'
        f'<a:solidFill><a:schemeClr val="{colour}"/></a:solidFill><a:latin typeface="+mn-lt"/>'
        f"</a:defRPr></a:lvl{level}pPr>"
    )


def placeholder(id: int, kind: str, box: tuple[int, ...], anchor: str = "t", text: str = "") -> str:
    left, top, width, height = (points * 12700 for points in box)
    number = (
        '<a:fld id="{5B1C7E0A-3D52-4F0B-9A64-7C2E8D1F4A90}" type="slidenum"><a:t>1</a:t></a:fld>'
    )
    return (
        f'<p:sp><p:nvSpPr><p:cNvPr id="{id}" name="Placeholder {id}"/><p:cNvSpPr/><p:nvPr>'
        f'<p:ph {kind}/></p:nvPr></p:nvSpPr><p:spPr><a:xfrm><a:off x="{left}" y="{top}"/>'
        f'<a:ext cx="{width}" cy="{height}"/></a:xfrm><a:prstGeom prst="rect"><a:avLst/>'
        f'</a:prstGeom></p:spPr><p:txBody><a:bodyPr anchor="{anchor}"><a:normAutofit/></a:bodyPr>'
        f"<a:lstStyle>{text}</a:lstStyle><a:p>{number * ('sldNum' in kind)}</a:p></p:txBody></p:sp>"
    )


def shapes(name: str, *placeholders: str) -> str:
    return (
        f'<p:cSld name="{name}"><p:spTree><p:nvGrpSpPr><p:cNvPr id="1" name=""/><p:cNvGrpSpPr/>'
        f"<p:nvPr/></p:nvGrpSpPr><p:grpSpPr/>{''.join(placeholders)}</p:spTree></p:cSld>"
    )


def slide_theme() -> str:
    names = ["dk1", "lt1", "dk2", "lt2", *(f"accent{n}" for n in range(1, 7)), "hlink", "folHlink"]
    values = (
        f"1C2329 FFFFFF {ACCENT} EEF4F9 0072B2 D55E00 009E73 E69F00 CC79A7 56B4E9 0B62A0 {QUIET}"
    )
    colours = "".join(
        f'<a:{name}><a:srgbClr val="{value}"/></a:{name}>'
        for name, value in zip(names, values.split(), strict=True)
    )
    face = '<a:latin typeface="Arial"/><a:ea typeface=""/><a:cs typeface=""/>'
    fill = '<a:solidFill><a:schemeClr val="phClr"/></a:solidFill>'
    return (
        f'<a:theme {DRAWING} name="yearclass"><a:themeElements><a:clrScheme name="yearclass">'
        f'{colours}</a:clrScheme><a:fontScheme name="yearclass"><a:majorFont>{face}</a:majorFont>'
        f'<a:minorFont>{face}</a:minorFont></a:fontScheme><a:fmtScheme name="yearclass">'
        f"<a:fillStyleLst>{fill * 3}</a:fillStyleLst>"
        f"<a:lnStyleLst>{f'<a:ln>{fill}</a:ln>' * 3}</a:lnStyleLst><a:effectStyleLst>"
        f"{'<a:effectStyle><a:effectLst/></a:effectStyle>' * 3}</a:effectStyleLst>"
        f"<a:bgFillStyleLst>{fill * 3}</a:bgFillStyleLst></a:fmtScheme></a:themeElements></a:theme>"
    )


def slide_parts() -> dict[str, str]:
    title = placeholder(2, 'type="title"', (40, 16, 880, 66), "ctr")
    body = (40, 88, 880, 420)
    left, right = (40, 88, 430, 420), (490, 88, 430, 420)
    small = text_level(1, 11)
    number = placeholder(9, 'type="sldNum" sz="quarter" idx="12"', (890, 512, 50, 22), text=small)
    date = placeholder(
        8, 'type="dt" sz="half" idx="10"', (70, 440, 820, 30), text=text_level(1, 16)
    )
    halves = [placeholder(3, 'idx="1"', left), placeholder(4, 'idx="2"', right)]
    # Pandoc asks for these seven by name.
    layouts = {
        "Title Slide": [
            placeholder(
                2, 'type="ctrTitle"', (70, 100, 820, 170), "b", text_level(1, 38, "tx2", 1)
            ),
            placeholder(3, 'type="subTitle" idx="1"', (70, 285, 820, 150), text=text_level(1, 20)),
            date,
        ],
        "Title and Content": [title, placeholder(3, 'idx="1"', body), number],
        "Section Header": [title, number],
        "Two Content": [title, *halves, number],
        "Comparison": [title, *halves, number],
        "Content with Caption": [
            title,
            placeholder(3, 'idx="1"', right),
            placeholder(4, 'type="body" idx="2"', left),
            number,
        ],
        "Blank": [number],
    }
    files = [f"slideLayouts/slideLayout{index}.xml" for index in range(1, len(layouts) + 1)]
    master = "slideMasters/slideMaster1.xml"
    accents = " ".join(f'accent{n}="accent{n}"' for n in range(1, 7))
    layout_ids = "".join(
        f'<p:sldLayoutId id="{2147483648 + n}" r:id="rId{n}"/>' for n in range(1, len(files) + 1)
    )
    bullets = "".join(text_level(n, 22 - 2 * n, bullet=True) for n in range(1, 4))
    parts = {
        "[Content_Types].xml": content_types(
            {
                "ppt/presentation.xml": "presentationml.presentation.main",
                f"ppt/{master}": "presentationml.slideMaster",
                "ppt/theme/theme1.xml": "theme",
                **{f"ppt/{file}": "presentationml.slideLayout" for file in files},
            }
        ),
        "_rels/.rels": relationships(("officeDocument", "ppt/presentation.xml")),
        "ppt/_rels/presentation.xml.rels": relationships(
            ("slideMaster", master), ("theme", "theme/theme1.xml")
        ),
        "ppt/presentation.xml": f"<p:presentation {SLIDES}><p:sldMasterIdLst>"
        '<p:sldMasterId id="2147483648" r:id="rId1"/></p:sldMasterIdLst><p:sldIdLst/>'
        '<p:sldSz cx="12192000" cy="6858000"/><p:notesSz cx="6858000" cy="9144000"/>'
        f"<p:defaultTextStyle>{text_level(1, 12)}</p:defaultTextStyle></p:presentation>",
        "ppt/theme/theme1.xml": slide_theme(),
        f"ppt/{master}": f"<p:sldMaster {SLIDES}>"
        + shapes("", title, placeholder(3, 'type="body" idx="1"', body), date, number)
        + f'<p:clrMap bg1="lt1" tx1="dk1" bg2="lt2" tx2="dk2" {accents} hlink="hlink" '
        f'folHlink="folHlink"/><p:sldLayoutIdLst>{layout_ids}</p:sldLayoutIdLst><p:txStyles>'
        f"<p:titleStyle>{text_level(1, 26, 'tx2', 1)}</p:titleStyle><p:bodyStyle>{bullets}"
        f"</p:bodyStyle><p:otherStyle>{text_level(1, 12)}</p:otherStyle></p:txStyles>"
        "</p:sldMaster>",
        "ppt/slideMasters/_rels/slideMaster1.xml.rels": relationships(
            *(("slideLayout", f"../{file}") for file in files), ("theme", "../theme/theme1.xml")
        ),
    }
    for file, (name, placeholders) in zip(files, layouts.items(), strict=True):
        parts[f"ppt/{file}"] = f"<p:sldLayout {SLIDES}>{shapes(name, *placeholders)}</p:sldLayout>"
        links = f"ppt/{file.replace('/', '/_rels/')}.rels"
        parts[links] = relationships(("slideMaster", f"../{master}"))
    return parts


def write(folder: Path) -> None:
    for name, parts in {"reference.docx": word_parts(), "reference.pptx": slide_parts()}.items():
        with zipfile.ZipFile(folder / name, "w") as archive:
            for part, xml in parts.items():
                declared = f'<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n{xml}'
                archive.writestr(zipfile.ZipInfo(part), declared, zipfile.ZIP_DEFLATED)


if __name__ == "__main__":
    write(Path(__file__).parent)
