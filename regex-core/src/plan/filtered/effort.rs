//! Bounds on the backtracking of a member.

use super::part::{Loop, Part};

/// Bounds on one attempt.
#[derive(Clone, Copy)]
pub struct Effort {
    /// The ways in which it can come to the end.
    ways: f32,
    pub steps: f32,
    pub frames: f32,
}

impl Effort {
    const NONE: Effort = Effort {
        ways: 1.0,
        steps: 0.0,
        frames: 0.0,
    };

    pub fn of(parts: &[Part]) -> Effort {
        parts
            .iter()
            .map(Effort::of_part)
            .fold(Effort::NONE, |first, next| Effort {
                ways: first.ways * next.ways,
                steps: first.steps + first.ways * next.steps,
                frames: first.frames + next.frames,
            })
    }

    fn of_either<'p>(ways: impl Iterator<Item = &'p Vec<Part>>) -> Effort {
        let none = Effort {
            ways: 0.0,
            ..Effort::NONE
        };
        ways.map(|way| Effort::of(way))
            .fold(none, |all, way| Effort {
                ways: all.ways + way.ways,
                steps: all.steps + way.steps + 1.0,
                frames: all.frames.max(way.frames + 1.0),
            })
    }

    fn of_part(part: &Part) -> Effort {
        match part {
            Part::Class(_) => Effort {
                steps: 1.0,
                ..Effort::NONE
            },
            Part::Mark => Effort {
                steps: 1.0,
                frames: 1.0,
                ways: 1.0,
            },
            Part::Choice(ways) => Effort::of_either(ways.iter()),
            Part::Loop(Loop { body, min, max, .. }) => {
                let (own, max) = (
                    Effort::of(body),
                    max.map_or(f32::INFINITY, |max| max as f32),
                );
                let ways = own.ways.powf(max);
                Effort {
                    ways: ways * (max - *min as f32 + 1.0),
                    steps: ways * max * (own.steps + 1.0),
                    frames: if matches!(body[..], [Part::Class(_)]) {
                        2.0
                    } else {
                        max * (own.frames + 1.0)
                    },
                }
            }
            Part::Words(list) => {
                let ways = list.nesting() as f32;
                Effort {
                    ways,
                    steps: 8.0 * ways,
                    frames: 2.0,
                }
            }
        }
    }
}
