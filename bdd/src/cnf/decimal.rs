//! Floating-point numbers whose exponent does not run out.

use std::fmt;
use std::ops::{Add, Mul};

use num_bigint::BigUint;
use num_traits::{One, Pow, ToPrimitive, Zero};

/// The significant digits that are kept, and those that are printed.
const KEPT: u32 = 19;
const PRINTED: u32 = 15;

/// `digits` × 10^`exponent`. It has no sign, so no sum cancels and relative errors only add up.
/// The base is 10 so that weights such as 0.1 and 0.9 are exact, and add up to exactly 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Decimal {
    /// Exactly [`KEPT`] of them, or else both fields are 0.
    digits: u64,
    exponent: i64,
}

/// The first `length` digits of a positive number, rounded, and the power of ten that they count.
fn leading(number: u128, length: u32) -> (u64, i64) {
    let surplus = i64::from(number.ilog10() + 1) - i64::from(length);
    let scale = 10_u128.pow(surplus.unsigned_abs() as u32);
    let digits = if surplus > 0 { (number + scale / 2) / scale } else { number * scale } as u64;
    if digits == 10_u64.pow(length) { (digits / 10, surplus + 1) } else { (digits, surplus) }
}

impl Decimal {
    fn new(number: u128, exponent: i64) -> Decimal {
        if number == 0 {
            return Decimal::zero();
        }
        let (digits, surplus) = leading(number, KEPT);
        Decimal { digits, exponent: exponent + surplus }
    }

    pub fn ratio(numerator: &BigUint, denominator: &BigUint) -> Decimal {
        let bits = numerator.bits() as f64 - denominator.bits() as f64;
        let exponent = (bits * std::f64::consts::LOG10_2) as i64 - 30;
        let power = |exponent: i64| Pow::pow(BigUint::from(10_u8), exponent.max(0).unsigned_abs());
        let quotient = numerator * power(-exponent) / (denominator * power(exponent));
        Decimal::new(quotient.to_u128().expect("the quotient has about 30 digits"), exponent)
    }
}

impl From<u64> for Decimal {
    fn from(number: u64) -> Decimal {
        Decimal::new(number.into(), 0)
    }
}

impl Zero for Decimal {
    fn zero() -> Decimal {
        Decimal { digits: 0, exponent: 0 }
    }

    fn is_zero(&self) -> bool {
        self.digits == 0
    }
}

impl One for Decimal {
    fn one() -> Decimal {
        Decimal { digits: 10_u64.pow(KEPT - 1), exponent: 1 - i64::from(KEPT) }
    }
}

impl Add for Decimal {
    type Output = Decimal;

    fn add(self, other: Decimal) -> Decimal {
        let size = |number: &Decimal| (!number.is_zero(), number.exponent);
        let (small, large) = if size(&self) < size(&other) { (self, other) } else { (other, self) };
        match u32::try_from(large.exponent - small.exponent) {
            Ok(gap @ ..=KEPT) => {
                let aligned = u128::from(large.digits) * 10_u128.pow(gap);
                Decimal::new(aligned + u128::from(small.digits), small.exponent)
            }
            _ => large,
        }
    }
}

impl Mul for Decimal {
    type Output = Decimal;

    fn mul(self, other: Decimal) -> Decimal {
        let digits = u128::from(self.digits) * u128::from(other.digits);
        Decimal::new(digits, self.exponent + other.exponent)
    }
}

/// A JSON number without trailing zeros.
impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_zero() {
            return f.write_str("0");
        }
        let (digits, surplus) = leading(self.digits.into(), PRINTED);
        let exponent = self.exponent + surplus + i64::from(PRINTED) - 1;
        let digits = digits.to_string();
        let digits = digits.trim_end_matches('0');
        let with_point = |whole: usize| match digits.split_at_checked(whole) {
            Some((whole, fraction)) if !fraction.is_empty() => format!("{whole}.{fraction}"),
            _ => format!("{digits:0<whole$}"),
        };
        match exponent {
            -6..0 => write!(f, "0.{}{digits}", "0".repeat((-exponent - 1) as usize)),
            0.. if exponent < PRINTED.into() => f.write_str(&with_point(exponent as usize + 1)),
            _ => write!(f, "{}e{exponent}", with_point(1)),
        }
    }
}
