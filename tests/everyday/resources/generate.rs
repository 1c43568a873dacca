//! Writes programs that settle what they owe before each exit and each join, and mutants that slip.
//!
//! A mutant is written from the same seed as its original. At one or two statements it leaves that one out,
//! repeats it, or puts another before it, and then goes on as if nothing had happened. The slips may be harmless.

use super::{Block, Exit, Id, Rounds, Statement, Temporary, Use};
use crate::pick;
use fastrand::Rng;
use std::collections::BTreeSet;

type Alive = BTreeSet<Id>;

const DEPTH: usize = 4;

pub fn generate(seed: u64) -> Block {
    Generator::new(seed).program()
}

pub fn mutant(seed: u64, variant: u64) -> Block {
    let mut original = Generator::new(seed);
    original.program();
    let mut generator = Generator::new(seed);
    generator.slips = Rng::with_seed(seed ^ (variant + 1).rotate_right(16));
    for _ in 0..generator.slips.u8(1..=2) {
        generator.slip_at.push(generator.slips.u32(1..=original.written.max(1)));
    }
    generator.program()
}

/// An exit that is in scope.
#[derive(Clone)]
struct Target {
    exit: Exit,
    /// What must be alive when it is taken.
    alive: Alive,
    /// Taking it would leave a loop over resources.
    is_barred: bool,
}

struct Generator {
    rng: Rng,
    slips: Rng,
    slip_at: Vec<u32>,
    written: u32,
    ids: Id,
    scope: Vec<Id>,
    alive: Alive,
    targets: Vec<Target>,
    depth: usize,
}

impl Generator {
    fn new(seed: u64) -> Generator {
        let target = |exit| Target { exit, alive: Alive::new(), is_barred: false };
        Generator {
            rng: Rng::with_seed(seed),
            slips: Rng::with_seed(0),
            slip_at: Vec::new(),
            written: 0,
            ids: 0,
            scope: Vec::new(),
            alive: Alive::new(),
            targets: vec![target(Exit::Return), target(Exit::Fail)],
            depth: 0,
        }
    }

    fn program(&mut self) -> Block {
        self.block(false, &Alive::new(), None)
    }

    /// Ends with `after` alive, by `exit` if there is one.
    fn block(&mut self, receives: bool, after: &Alive, exit: Option<Exit>) -> Block {
        let (outer, before) = (self.scope.len(), self.alive.clone());
        let mut block = Block { receives: receives.then(|| self.declare()), statements: Vec::new(), exit };
        self.depth += 1;
        for _ in 0..if self.depth == 1 { self.rng.u8(3..7) } else { self.rng.u8(..4) } {
            self.statement(&mut block);
        }
        self.depth -= 1;
        self.settle(&mut block, after);
        self.scope.truncate(outer);
        self.alive = before;
        block
    }

    /// A branch that joins the others with `after` alive, or else leaves.
    fn branch(&mut self, receives: bool, after: &Alive) -> Block {
        match self.target().filter(|_| self.rng.u8(..3) == 0) {
            Some(target) => self.block(receives, &target.alive, Some(target.exit)),
            None => self.block(receives, after, None),
        }
    }

    fn target(&mut self) -> Option<Target> {
        let open = self.targets.iter().filter(|target| !target.is_barred && target.exit != Exit::Fail);
        pick(&mut self.rng, open.cloned().collect())
    }

    fn statement(&mut self, block: &mut Block) {
        let some_alive = pick(&mut self.rng, self.alive.iter().copied().collect());
        let choices = if self.depth < DEPTH { 20 } else { 11 };
        match (self.rng.u8(..choices), some_alive) {
            (2, Some(id)) => {
                self.alive.remove(&id);
                self.write(block, Statement::Close(id));
            }
            (3..=5, Some(id)) => {
                let how = any_use(&mut self.rng);
                self.write(block, Statement::Use(id, how));
            }
            (6, Some(from)) => {
                self.alive.remove(&from);
                let to = self.declare();
                block.statements.push(Statement::Move { from, to });
            }
            (7, _) => {
                let alive = self.any_alive();
                self.settle(block, &alive);
            }
            (8 | 9, _) => self.question(block),
            (10, _) if self.depth < DEPTH => {
                let alive = self.any_alive();
                let panics = self.block(false, &alive, Some(Exit::Panic));
                block.statements.push(Statement::If(panics, Block::default()));
            }
            (11.., _) => self.compound(block),
            _ => {
                let id = self.declare();
                block.statements.push(Statement::Open(id));
            }
        }
    }

    fn question(&mut self, block: &mut Block) {
        let target =
            self.targets.iter().rfind(|target| target.exit == Exit::Fail).expect("the function is one").clone();
        if !target.is_barred {
            self.settle(block, &target.alive);
            let temporary = self.rng.bool().then_some(Temporary::After);
            self.write(block, Statement::Question(temporary));
        }
    }

    /// One branch always goes on, so what follows can be reached.
    fn compound(&mut self, block: &mut Block) {
        let mut after = self.any_alive();
        let statement = match self.rng.u8(..12) {
            0 | 1 => Statement::If(self.branch(false, &after), self.block(false, &after, None)),
            2 => Statement::If(self.block(false, &after, None), self.branch(false, &after)),
            3 => Statement::IfLet(self.branch(true, &after), self.block(false, &after, None)),
            4 => Statement::Match([
                self.branch(true, &after),
                self.block(true, &after, None),
                self.branch(false, &after),
            ]),
            5 => {
                let Some(target) = self.target() else { return };
                let otherwise = self.block(false, &target.alive, Some(target.exit));
                let id = self.declare();
                return block.statements.push(Statement::LetElse(id, otherwise));
            }
            6 | 7 => {
                self.targets.push(Target { exit: Exit::Fail, alive: after.clone(), is_barred: false });
                let body = self.block(false, &after, None);
                self.targets.pop();
                Statement::Try(body)
            }
            kind => {
                if kind != 8 {
                    after = self.alive.clone();
                }
                self.repetition(kind, &after)
            }
        };
        self.alive = after;
        block.statements.push(statement);
    }

    fn repetition(&mut self, kind: u8, after: &Alive) -> Statement {
        self.ids += 1;
        let (label, before, outer) = (self.ids, self.alive.clone(), self.targets.clone());
        let rounds = match kind {
            8 => Rounds::Until(self.block(false, after, Some(Exit::Break(label)))),
            9 => Rounds::Range,
            10 => Rounds::While,
            _ => Rounds::Resources,
        };
        let receives = matches!(rounds, Rounds::Resources);
        self.targets.push(Target { exit: Exit::Break(label), alive: after.clone(), is_barred: false });
        for target in &mut self.targets {
            target.is_barred |= receives;
        }
        self.targets.push(Target { exit: Exit::Continue(label), alive: before.clone(), is_barred: false });
        let body = self.block(receives, &before, None);
        self.targets = outer;
        Statement::Loop(label, rounds, body)
    }

    /// Mostly what is alive now.
    fn any_alive(&mut self) -> Alive {
        self.scope.iter().copied().filter(|id| self.alive.contains(id) != (self.rng.u8(..4) == 0)).collect()
    }

    fn settle(&mut self, block: &mut Block, wanted: &Alive) {
        for id in &self.alive - wanted {
            self.write(block, Statement::Close(id));
        }
        for id in wanted - &self.alive {
            self.write(block, Statement::Reopen(id));
        }
        self.alive = wanted.clone();
    }

    fn declare(&mut self) -> Id {
        self.ids += 1;
        self.scope.push(self.ids);
        self.alive.insert(self.ids);
        self.ids
    }

    /// For a statement that declares nothing, and so may be left out.
    fn write(&mut self, block: &mut Block, statement: Statement) {
        self.written += 1;
        if self.slip_at.contains(&self.written) {
            match self.slips.u8(..8) {
                0 | 1 => return,
                2 => block.statements.push(statement.clone()),
                _ => block.statements.push(self.stray()),
            }
        }
        block.statements.push(statement);
    }

    fn stray(&mut self) -> Statement {
        let exit = pick(&mut self.slips, self.targets.iter().map(|target| target.exit).collect());
        match (self.slips.u8(..10), pick(&mut self.slips, self.scope.clone())) {
            (0, Some(id)) => Statement::Close(id),
            (1, Some(id)) => Statement::Reopen(id),
            (2..=4, Some(id)) => Statement::Use(id, any_use(&mut self.slips)),
            (5, _) => Statement::Question(Some(Temporary::Before)),
            _ if exit == Some(Exit::Fail) => Statement::Question(None),
            _ => Statement::If(Block { exit, ..Block::default() }, Block::default()),
        }
    }
}

fn any_use(rng: &mut Rng) -> Use {
    [Use::Peek, Use::Bump, Use::Method, Use::Replace, Use::Renew][usize::from(rng.u8(..5))]
}
