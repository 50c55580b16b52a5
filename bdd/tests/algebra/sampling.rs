//! Random models.

use std::collections::BTreeMap;
use std::convert::Infallible;

use bdd::Bdd;
use proptest::prelude::{prop_assert, prop_assert_eq, proptest};
use rand_chacha::ChaCha8Rng;
use rand_core::{SeedableRng, TryRng};

use crate::oracle::*;

/// Draws `each` times as often as there are models, and allows five standard deviations.
fn assert_uniform(f: &Bdd, n: u32, models: &[Vec<bool>], each: usize) {
    let (sampler, mut rng) = (f.sampler(n).unwrap(), ChaCha8Rng::seed_from_u64(1));
    let mut tally = BTreeMap::new();
    for _ in 0..each * models.len() {
        *tally.entry(sampler.sample(&mut rng)).or_insert(0_usize) += 1;
    }
    assert!(tally.keys().eq(models));
    assert!(tally.values().all(|drawn| drawn.abs_diff(each) <= 5 * each.isqrt()), "{tally:?}");
}

#[test]
fn each_of_three_models_is_drawn_a_third_of_the_time() {
    let [x, y] = [0, 1].map(Bdd::var);
    let [none, second, first, both] = [[0, 0], [0, 1], [1, 0], [1, 1]].map(|m| m.map(|v| v == 1));
    assert_uniform(&(&x | &y), 2, &[second, first, both].map(Vec::from), 20_000);
    assert_uniform(&!(x & y), 2, &[none, second, first].map(Vec::from), 20_000);
}

#[test]
fn variables_skipped_above_between_and_below_are_drawn_fairly() {
    let a = column(1) | column(4);
    assert_uniform(&diagram(a), 6, &models(a, 6), 2000);
    assert_uniform(&Bdd::constant(true), 6, &models(!0, 6), 2000);
}

#[test]
fn shares_are_right_when_counts_are_past_the_range_of_floats() {
    let f = (Bdd::var(0) | Bdd::var(1)) & Bdd::any((2..1500).map(Bdd::var));
    let (sampler, mut rng) = (f.sampler(1500).unwrap(), ChaCha8Rng::seed_from_u64(1));
    let firsts = (0..3000).filter(|_| sampler.sample(&mut rng)[0]).count();
    assert!(firsts.abs_diff(2000) < 130, "{firsts}");
}

/// Gives these words, and then zeros.
struct Script(std::vec::IntoIter<u64>);

impl TryRng for Script {
    type Error = Infallible;

    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        self.try_next_u64().map(|word| word as u32)
    }

    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        Ok(self.0.next().unwrap_or(0))
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        rand_core::utils::fill_bytes_via_next_word(bytes, || self.try_next_u64())
    }
}

fn first_value(f: &Bdd, n: u32, words: &[u64]) -> bool {
    f.sampler(n).unwrap().sample(&mut Script(Vec::from(words).into_iter()))[0]
}

#[test]
fn a_share_is_exact_to_any_number_of_digits() {
    const TWO_THIRDS: u64 = 0xaaaa_aaaa_aaaa_aaaa;
    let either = Bdd::var(0) | Bdd::var(1);
    for ties in 0..4 {
        let ending = |last| [vec![TWO_THIRDS; ties], vec![last]].concat();
        assert!(first_value(&either, 2, &ending(TWO_THIRDS - 1)));
        assert!(!first_value(&either, 2, &ending(TWO_THIRDS + 1)));
    }
    let differ = Bdd::var(0) ^ Bdd::var(1);
    assert!(first_value(&differ, 2, &[(1 << 63) - 1]));
    assert!(!first_value(&differ, 2, &[1 << 63]));
}

#[test]
fn a_branch_with_one_model_in_2_to_the_200_can_be_drawn() {
    let f = Bdd::var(0).implies(&Bdd::all((1..=200).map(Bdd::var)));
    // The share is just under 2^-200, which is 2^56 in the fourth digit.
    assert!(first_value(&f, 201, &[0, 0, 0, (1 << 56) - 2]));
    assert!(!first_value(&f, 201, &[0, 0, 0, 1 << 56]));
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn samples_are_uniform_over_the_true_rows(a in tables()) {
        prop_assert_eq!(diagram(a).sampler(6).is_none(), a == 0);
        if a != 0 {
            assert_uniform(&diagram(a), 6, &models(a, 6), 100);
        }
    }

    #[test]
    fn a_seed_decides_the_samples(a in tables(), seed: u64) {
        let draw = || Some(diagram(a).sampler(40)?.sample(&mut ChaCha8Rng::seed_from_u64(seed)));
        prop_assert!(draw() == draw());
    }
}
