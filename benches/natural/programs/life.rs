//! The game of life, on a board whose edges wrap around.

use super::{Side, Suite, random};

mod wl {
    wlt::wl! {
        #![implicit]

        type Board = array<array<bool>>;

        fn neighbours(board: hi Board, row: int, column: int) -> int {
            let (height, width) = (board.len(), board[0].len());
            let mut count = 0;
            for r in row + height - 1..=row + height + 1 {
                for c in column + width - 1..=column + width + 1 {
                    if board[r % height][c % width] { count += 1; }
                }
            }
            if board[row][column] { count - 1 } else { count }
        }

        fn step(board: hi Board) -> Board {
            let mut next = array![array![false; board[0].len()]; board.len()];
            for (row, cells) in board.iter().enumerate() {
                for (column, alive) in cells.iter().enumerate() {
                    next[row][column] = matches!((alive, neighbours(board, row, column)), (true, 2) | (_, 3));
                }
            }
            next
        }

        pub fn evolve(mut board: Board, generations: int) -> Board {
            for _ in 0..generations { board = step(board); }
            board
        }
    }
}

type Board = Vec<Vec<bool>>;

fn neighbours(board: &[Vec<bool>], row: usize, column: usize) -> usize {
    let (height, width) = (board.len(), board[0].len());
    let mut count = 0;
    for r in row + height - 1..=row + height + 1 {
        for c in column + width - 1..=column + width + 1 {
            if board[r % height][c % width] {
                count += 1;
            }
        }
    }
    if board[row][column] { count - 1 } else { count }
}

fn step(board: &[Vec<bool>]) -> Board {
    let mut next = vec![vec![false; board[0].len()]; board.len()];
    for (row, cells) in board.iter().enumerate() {
        for (column, &alive) in cells.iter().enumerate() {
            next[row][column] = matches!((alive, neighbours(board, row, column)), (true, 2) | (_, 3));
        }
    }
    next
}

fn evolve(mut board: Board, generations: usize) -> Board {
    for _ in 0..generations {
        board = step(&board);
    }
    board
}

fn soup() -> Board {
    random(40 * 48, 3).chunks(48).map(|row| row.iter().map(|&n| n == 0).collect()).collect()
}

fn cells(board: Board) -> Vec<i64> {
    board.into_iter().flatten().map(i64::from).collect()
}

pub fn run(suite: &mut impl Suite) {
    suite.compare(
        "game of life",
        Side { input: &soup, run: |board| wl::evolve(board, 15), numbers: cells },
        Side { input: &soup, run: |board| evolve(board, 15), numbers: cells },
    );
}
