//! Markdown, by way of the HTML that it stands for.

use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

/// Only the structure that the finder uses: blocks, headings, numbered items and footnotes.
pub fn to_html(markdown: &str) -> String {
    let options = Options::ENABLE_FOOTNOTES
        | Options::ENABLE_TABLES
        | Options::ENABLE_YAML_STYLE_METADATA_BLOCKS;
    let mut html = String::with_capacity(markdown.len());
    for event in Parser::new_ext(markdown, options) {
        match event {
            Event::Text(text) | Event::Code(text) => {
                html += &text.replace('&', "&amp;").replace('<', "&lt;")
            }
            Event::Html(markup) | Event::InlineHtml(markup) => html += &markup,
            // People often put one reference on each line, and leave no blank line between them.
            Event::SoftBreak | Event::HardBreak => html += "<br>",
            Event::Start(Tag::Heading { .. }) => html += "<h2>",
            Event::End(TagEnd::Heading(_)) => html += "</h2>",
            Event::Start(Tag::List(Some(first))) => html += &format!("<ol start={first}>"),
            Event::Start(Tag::List(None)) => html += "<ul>",
            Event::End(TagEnd::List(is_numbered)) => {
                html += if is_numbered { "</ol>" } else { "</ul>" }
            }
            Event::Start(Tag::Item) => html += "<li>",
            Event::Start(Tag::FootnoteDefinition(label)) => {
                html += "<aside role=doc-footnote>";
                html.extend(label.parse::<u32>().ok().map(|number| format!("{number} ")));
            }
            Event::End(TagEnd::FootnoteDefinition) => html += "</aside>",
            Event::Start(Tag::CodeBlock(_)) => html += "<pre>",
            Event::End(TagEnd::CodeBlock) => html += "</pre>",
            Event::Start(Tag::MetadataBlock(_)) => html += "<template>",
            Event::End(TagEnd::MetadataBlock(_)) => html += "</template>",
            Event::End(TagEnd::TableCell) => html += " ",
            Event::End(TagEnd::Paragraph | TagEnd::Item | TagEnd::TableRow | TagEnd::TableHead) => {
                html += "</p>"
            }
            _ => {}
        }
    }
    html
}
