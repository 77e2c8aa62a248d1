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
                html.push_str(&text.replace('&', "&amp;").replace('<', "&lt;"));
            }
            Event::Html(markup) | Event::InlineHtml(markup) => html.push_str(&markup),
            // People often put one reference on each line, and leave no blank line between them.
            Event::SoftBreak | Event::HardBreak => html.push_str("<br>"),
            Event::Start(tag) => push_opening(&mut html, tag),
            Event::End(tag) => html.push_str(closing(tag)),
            _ => {}
        }
    }
    html
}

fn push_opening(html: &mut String, tag: Tag<'_>) {
    match tag {
        Tag::Heading { .. } => html.push_str("<h2>"),
        Tag::List(Some(first_number)) => html.push_str(&format!("<ol start={first_number}>")),
        Tag::List(None) => html.push_str("<ul>"),
        Tag::Item => html.push_str("<li>"),
        Tag::FootnoteDefinition(label) => {
            html.push_str("<aside role=doc-footnote>");
            if let Ok(number) = label.parse::<u32>() {
                html.push_str(&format!("{number} "));
            }
        }
        Tag::CodeBlock(_) => html.push_str("<pre>"),
        // The HTML reader hides a template.
        Tag::MetadataBlock(_) => html.push_str("<template>"),
        _ => {}
    }
}

fn closing(tag: TagEnd) -> &'static str {
    match tag {
        TagEnd::Heading(_) => "</h2>",
        TagEnd::List(is_numbered) if is_numbered => "</ol>",
        TagEnd::List(_) => "</ul>",
        TagEnd::FootnoteDefinition => "</aside>",
        TagEnd::CodeBlock => "</pre>",
        TagEnd::MetadataBlock(_) => "</template>",
        TagEnd::TableCell => " ",
        TagEnd::Paragraph | TagEnd::Item | TagEnd::TableRow | TagEnd::TableHead => "</p>",
        _ => "",
    }
}
