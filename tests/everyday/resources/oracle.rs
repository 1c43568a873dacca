//! Follows every path of a program, with the set of resources that are alive on it.
//!
//! It knows nothing of splits or joins. Paths that reach one point with the same set are followed as one, which
//! is also why a loop comes to an end.

use super::{Block, Exit, Id, Rounds, Statement, Temporary};
use std::collections::BTreeSet;

type Alive = BTreeSet<Id>;

/// How a path leaves a piece of code: by an exit, or else at its end.
type Endings = BTreeSet<(Option<Exit>, Alive)>;

/// A path loses a resource, or uses one that is gone.
struct Breach;

pub fn consumes_each_once(program: &Block) -> bool {
    block(program, &Alive::new()).is_ok()
}

fn require(holds: bool) -> Result<(), Breach> {
    if holds { Ok(()) } else { Err(Breach) }
}

fn block(block: &Block, alive: &Alive) -> Result<Endings, Breach> {
    let mut declared: Alive = block.receives.into_iter().collect();
    let mut going = BTreeSet::from([alive | &declared]);
    let mut endings = Endings::new();
    for each in &block.statements {
        if let Statement::Open(new) | Statement::Move { to: new, .. } | Statement::LetElse(new, _) = each {
            declared.insert(*new);
        }
        for alive in std::mem::take(&mut going) {
            for (exit, alive) in statement(each, alive)? {
                match exit {
                    None => going.insert(alive),
                    Some(_) => endings.insert((exit, alive)),
                };
            }
        }
    }
    endings.extend(going.into_iter().map(|alive| (block.exit, alive)));
    endings.retain(|(exit, _)| *exit != Some(Exit::Panic));
    require(endings.iter().all(|(_, alive)| alive.is_disjoint(&declared)))?;
    Ok(endings)
}

fn statement(statement: &Statement, mut alive: Alive) -> Result<Endings, Breach> {
    let mut endings = Endings::new();
    match statement {
        Statement::Open(id) | Statement::Reopen(id) => require(alive.insert(*id))?,
        Statement::Close(id) => require(alive.remove(id))?,
        Statement::Use(id, _) => require(alive.contains(id))?,
        Statement::Move { from, to } => require(alive.remove(from) && alive.insert(*to))?,
        Statement::Question(temporary) => {
            require(*temporary != Some(Temporary::Before))?;
            endings.insert((Some(Exit::Fail), alive.clone()));
        }
        Statement::LetElse(id, otherwise) => {
            endings = block(otherwise, &alive)?;
            alive.insert(*id);
        }
        Statement::If(then, otherwise) | Statement::IfLet(then, otherwise) => {
            return Ok(&block(then, &alive)? | &block(otherwise, &alive)?);
        }
        Statement::Match(arms) => {
            for arm in arms {
                endings.extend(block(arm, &alive)?);
            }
            return Ok(endings);
        }
        Statement::Try(body) => {
            let caught = |(exit, alive): (Option<Exit>, Alive)| (exit.filter(|exit| *exit != Exit::Fail), alive);
            return Ok(block(body, &alive)?.into_iter().map(caught).collect());
        }
        Statement::Loop(label, rounds, body) => return repeat(*label, rounds, body, alive),
    }
    endings.insert((None, alive));
    Ok(endings)
}

fn repeat(label: Id, rounds: &Rounds, body: &Block, alive: Alive) -> Result<Endings, Breach> {
    let mut endings = Endings::new();
    let mut seen = BTreeSet::new();
    let mut pending = vec![alive];
    while let Some(alive) = pending.pop() {
        if !seen.insert(alive.clone()) {
            continue;
        }
        let mut round = block(body, &alive)?;
        if let Rounds::Until(last) = rounds {
            round.extend(block(last, &alive)?);
        } else {
            endings.insert((None, alive));
        }
        for (exit, alive) in round {
            if exit.is_none() || exit == Some(Exit::Continue(label)) {
                pending.push(alive);
                continue;
            }
            // The elements that are still to come would be lost.
            require(!matches!(rounds, Rounds::Resources))?;
            endings.insert((exit.filter(|exit| *exit != Exit::Break(label)), alive));
        }
    }
    Ok(endings)
}
