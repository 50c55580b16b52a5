//! A fraction of any size as a decimal.

use num_bigint::{BigInt, BigUint};
use num_traits::{Pow, Signed, Zero};

/// The significant digits that are printed, trailing zeros aside.
const DIGITS: usize = 15;

/// Rounds to [`DIGITS`] digits, halves away from zero. The result is a JSON number.
pub(super) fn decimal(numerator: &BigInt, denominator: &BigUint) -> String {
    if numerator.is_zero() {
        return "0".to_owned();
    }
    // The estimate is off by less than 2, so the quotient has some digits to spare.
    let bits = numerator.bits() as f64 - denominator.bits() as f64;
    let shift = DIGITS as i64 + 3 - (bits * std::f64::consts::LOG10_2) as i64;
    let power = |exponent: i64| Pow::pow(BigUint::from(10_u8), exponent.max(0).unsigned_abs());
    let quotient = numerator.magnitude() * power(shift) / (denominator * power(-shift));
    let spare = (quotient.to_string().len() - DIGITS) as i64;
    let digits = (quotient + power(spare) / 2_u8).to_string();
    let exponent = digits.len() as i64 - 1 - shift;
    let digits = digits[..DIGITS].trim_end_matches('0');

    let with_point = |whole: usize| match digits.split_at_checked(whole) {
        Some((whole, fraction)) if !fraction.is_empty() => format!("{whole}.{fraction}"),
        _ => format!("{digits:0<whole$}"),
    };
    let sign = if numerator.is_negative() { "-" } else { "" };
    match usize::try_from(exponent) {
        Ok(places @ ..DIGITS) => format!("{sign}{}", with_point(places + 1)),
        Err(_) if exponent >= -6 => format!("{sign}0.{}{digits}", "0".repeat(!exponent as usize)),
        _ => format!("{sign}{}e{exponent}", with_point(1)),
    }
}
