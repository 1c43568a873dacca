//! Balls that fall and bounce: an array of structs whose fields change in place.

use super::{Side, Suite, random};
use wl::Ball;

mod wl {
    wlt::wl! {
        #![implicit]

        pub struct Ball { pub height: f64, pub speed: f64, pub bounces: int }

        fn advance(ball: mut Ball, time: f64) {
            ball.speed -= 9.81 * time;
            ball.height += ball.speed * time;
            if ball.height < 0.0 {
                ball.height = -ball.height;
                ball.speed *= -0.9;
                ball.bounces += 1;
            }
        }

        pub fn simulate(mut balls: array<Ball>, steps: int) -> array<Ball> {
            for _ in 0..steps {
                for i in 0..len(balls) { advance(balls[i], 0.01); }
            }
            balls
        }
    }
}

fn advance(ball: &mut Ball, time: f64) {
    ball.speed -= 9.81 * time;
    ball.height += ball.speed * time;
    if ball.height < 0.0 {
        ball.height = -ball.height;
        ball.speed *= -0.9;
        ball.bounces += 1;
    }
}

fn simulate(mut balls: Vec<Ball>, steps: i64) -> Vec<Ball> {
    for _ in 0..steps {
        for ball in &mut balls {
            advance(ball, 0.01);
        }
    }
    balls
}

fn balls() -> Vec<Ball> {
    random(1000, 1000).iter().map(|&n| Ball { height: 1.0 + n as f64 / 100.0, speed: 0.0, bounces: 0 }).collect()
}

pub fn run(suite: &mut impl Suite) {
    let numbers =
        |balls: Vec<Ball>| balls.iter().flat_map(|ball| [ball.height.to_bits() as i64, ball.bounces]).collect();
    suite.compare(
        "particles",
        Side { input: &|| (balls(), 500), run: |(balls, steps)| wl::simulate(balls, steps), numbers },
        Side { input: &|| (balls(), 500), run: |(balls, steps)| simulate(balls, steps), numbers },
    );
}
