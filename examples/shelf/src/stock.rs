//! A resource of the library's own: a copy of a book that is on hold must be lent or put back.

wlt::wl! {
    #![export]
    #![implicit]

    use crate::map::{Map, fold, get, insert};

    /// It declares `drop`, so an importer may let go of it.
    pub struct Stock: drop { copies: Map<str, int> }

    /// It declares nothing, so outside this block it is a resource.
    pub struct Hold { title: str }

    #[derive(PartialEq)]
    pub enum Refusal { Unknown(str), NoneLeft(str) }

    impl Stock {
        pub fn new() -> Stock { Stock { copies: Map::Leaf } }

        pub fn add(&mut self, title: str, copies: int) {
            let before = if let Some(before) = get(self.copies, title) { before } else { 0 };
            self.copies = insert(replace(self.copies, Map::Leaf), title, before + copies);
        }

        /// Takes a copy off the shelf.
        pub fn hold(&mut self, title: hi str) -> Result<Hold, Refusal> {
            match get(self.copies, title) {
                None => Err(Refusal::Unknown(id(title))),
                Some(0) => Err(Refusal::NoneLeft(id(title))),
                Some(_) => {
                    self.add(id(title), -1);
                    Ok(Hold { title: id(title) })
                }
            }
        }

        pub fn put_back(&mut self, hold: Hold) { self.add(hold.title, 1); }

        pub fn listing(&self) -> array<str> {
            fold(self.copies, array![], |mut lines, title, copies| {
                lines.push(format!("{copies} {title}"));
                lines
            })
        }
    }

    impl Hold {
        /// The copy leaves the stock for good.
        pub fn lend(self) -> str { self.title }
    }
}
