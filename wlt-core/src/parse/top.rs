//! The top of a block: its opening lines, and the choice between an item and a statement.

use super::Parser;
use super::block::Body;
use crate::ast::{Block, Expr, ExprKind};
use crate::diagnostic::Code;

impl Parser<'_> {
    pub(super) fn top_level(mut self, mut block: Block) -> Block {
        let mut body = Body::default();
        let start = self.here();
        let mut lost = false;
        let mut ends_in_item = false;
        while !self.is_done() {
            self.too_deep = false;
            if self.eat(";") {
                continue;
            }
            if ends_in_item && self.is_char(',') {
                self.report(Code::Syntax, self.here(), "items are not separated by commas", "remove the `,`");
                self.skip();
                continue;
            }
            ends_in_item = self.at_item();
            if self.is_char('#') && self.ahead(1).is_some_and(|next| next.is_char('!')) {
                self.block_attribute(&mut block);
            } else if self.word() == "in" {
                self.store(&mut block, body.is_empty());
            } else if ends_in_item {
                self.item_or_skip(&mut block, Self::item);
            } else if self.statement(&mut body).is_err() {
                self.at = self.end;
                lost = true;
            }
        }
        if lost {
            block.main = Some(Expr::new(ExprKind::Error(Vec::new()), start));
        } else if ends_in_item && body.is_all_mistakes() && block.store.is_none() {
            // Stray text among items does not make the block an expression, whose items callers cannot see.
        } else if !body.is_empty() || block.store.is_some() {
            block.main = Some(body.finish(self.since(start), self.here()));
        }
        if let Some(export) = block.export.filter(|_| block.main.is_some() && !lost) {
            let message = "a block with a result is an expression, whose items no other block can reach";
            self.report(Code::BadImport, export, message, "put the items in a block of their own, in a module");
        }
        block
    }

    fn block_attribute(&mut self, block: &mut Block) {
        let start = self.here();
        self.at += 2;
        let name = self.word_ahead(1);
        self.skip();
        let is_bare = self.since(start).last == start.first + 4;
        if name == "unrestricted" && is_bare {
            block.unrestricted = true;
        } else if name == "implicit" && is_bare {
            block.implicit = true;
        } else if name == "export" && is_bare {
            block.export = Some(self.since(start));
        } else if name != "doc" {
            let help = "write one of those, or put this attribute on an item or outside the macro";
            self.report(
                Code::Syntax,
                self.since(start),
                "a block takes no attribute but `#![implicit]`, `#![export]` and `#![unrestricted]`",
                help,
            );
        }
    }

    fn store(&mut self, block: &mut Block, is_early: bool) {
        let start = self.here();
        self.at += 1;
        let store = self.rust_text("write `in &mut meter;`");
        if block.store.is_some() || !is_early {
            let help = "write `in &mut meter;` once, before the first statement";
            self.report(Code::Syntax, start, "the store is chosen once, at the start of the block", help);
        }
        block.store = store.ok();
    }

    fn at_item(&mut self) -> bool {
        self.peeking(|parser| {
            while parser.attribute().is_some() {}
            match parser.word() {
                "pub" | "fn" | "enum" | "struct" | "type" | "extern" | "impl" | "const" | "use" => true,
                "li" | "un" => matches!(parser.word_ahead(1), "enum" | "struct" | "fn"),
                _ => parser.at_foreign_item(),
            }
        })
    }
}
