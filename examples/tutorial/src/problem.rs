use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use lexgen::{Span, Unexpected};

use crate::token::Kind;

pub struct Problem {
    pub message: String,
    pub span: Span,
}

impl From<Unexpected<Kind>> for Problem {
    fn from(unexpected: Unexpected<Kind>) -> Self {
        let message = match unexpected.lexical_error() {
            Some(error) => error.message().to_owned(),
            None => unexpected.to_string(),
        };
        Self { message, span: unexpected.span() }
    }
}

impl Problem {
    pub fn render(&self, path: &str, source: &str) -> String {
        let mark = AnnotationKind::Primary.span(self.span.clone());
        let snippet = Snippet::source(source).path(path).annotation(mark);
        Renderer::plain().render(&[Level::ERROR.primary_title(&self.message).element(snippet)])
    }
}
