//! The manual shows this very code.

#[test]
fn the_page_has_the_whole_document() {
    let page = include_str!("../../../docs/editors.md").replace("\r\n", "\n");
    assert!(page.contains(&include_str!("../src/document.rs").replace("\r\n", "\n")));
}
