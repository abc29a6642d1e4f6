//! Exact decimal arithmetic.

use std::cmp::Ordering;
use std::fmt;
use std::ops::Neg;

use num_bigint::{BigInt, Sign};

use crate::datatype::number::Digits;
use crate::xpath::budget::within;
use crate::xpath::fault::{Result, dynamic};

/// The most digits on each side of the point. Every double fits.
const MOST_DIGITS: u64 = 2000;
/// A quotient that does not end has at least this many places, and as many significant digits.
const PLACES: u32 = 18;

/// `units / 10^scale`, with the least scale that serves.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub(crate) struct Decimal {
    units: BigInt,
    scale: u32,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Rounding {
    Floor,
    Ceiling,
    TowardZero,
    /// To the nearest, and a tie towards positive infinity.
    HalfUp,
    HalfEven,
}

impl Decimal {
    pub fn of(Digits { negative, whole, fraction }: Digits<'_>) -> Result<Self> {
        check_digits(whole.len().max(fraction.len()) as u64)?;
        let digits = whole.iter().chain(fraction).map(|digit| digit - b'0');
        let units = digits.fold(BigInt::ZERO, |sum, digit| sum * 10u8 + digit);
        Ok(Self { units: if negative { -units } else { units }, scale: fraction.len() as u32 })
    }

    /// The exact value of a double.
    pub fn of_double(value: f64) -> Result<Self> {
        if !value.is_finite() {
            return Err(dynamic("FOCA0002", "a decimal cannot be infinite or NaN"));
        }
        let (biased, low) =
            ((value.to_bits() >> 52 & 0x7FF) as i32, value.to_bits() & ((1 << 52) - 1));
        let bits = if biased == 0 { low } else { low | 1 << 52 };
        if bits == 0 {
            return Ok(Self::default());
        }
        let power = biased.max(1) - 1075 + bits.trailing_zeros() as i32;
        let odd = BigInt::from(bits >> bits.trailing_zeros()) * value.signum() as i8;
        match power.unsigned_abs() {
            places if power < 0 => Self::new(odd * BigInt::from(5).pow(places), places),
            shift => Self::new(odd << shift, 0),
        }
    }

    pub fn is_zero(&self) -> bool {
        self.units.sign() == Sign::NoSign
    }

    pub fn is_negative(&self) -> bool {
        self.units.sign() == Sign::Minus
    }

    pub fn abs(&self) -> Self {
        if self.is_negative() { -self } else { self.clone() }
    }

    /// The value, if it is whole and fits.
    pub fn to_i128(&self) -> Option<i128> {
        i128::try_from(&self.units).ok().filter(|_| self.scale == 0)
    }

    /// A whole number, or the nearest that fits.
    pub fn saturated(&self) -> i64 {
        i64::try_from(&self.units).unwrap_or(if self.is_negative() { i64::MIN } else { i64::MAX })
    }

    /// Arithmetic takes the square of a number's length, so that is what a long one counts for.
    pub fn weight(&self) -> usize {
        let words = self.units.bits() as usize / 64 + self.scale as usize / 19;
        words * words * 64
    }

    pub fn plus(&self, other: &Self) -> Result<Self> {
        let (a, b, scale) = self.aligned(other);
        Self::new(a + b, scale)
    }

    pub fn times(&self, other: &Self) -> Result<Self> {
        Self::new(&self.units * &other.units, self.scale + other.scale)
    }

    pub fn divided_by(&self, other: &Self) -> Result<Self> {
        let (a, b, _) = self.aligned(other.nonzero()?);
        let leading_zeros = (b.bits() + 1).saturating_sub(a.bits()).div_ceil(3) as u32;
        let scale = (PLACES + leading_zeros).max(self.scale);
        Self::new(quotient(a * ten_to(scale), &b, Rounding::HalfEven), scale)
    }

    /// The quotient as a whole number, and what is left.
    pub fn split(&self, other: &Self, rounding: Rounding) -> Result<(Self, Self)> {
        let (a, b, scale) = self.aligned(other.nonzero()?);
        let whole = quotient(a.clone(), &b, rounding);
        Ok((Self::new(whole.clone(), 0)?, Self::new(a - whole * b, scale)?))
    }

    /// Keeps so many places after the point. A negative number rounds to tens, hundreds and so on.
    pub fn rounded(&self, places: i64, rounding: Rounding) -> Result<Self> {
        let places = places.clamp(-2 * MOST_DIGITS as i64, self.scale.into());
        let dropped = ten_to((i64::from(self.scale) - places) as u32);
        let units = quotient(self.units.clone(), &dropped, rounding);
        Self::new(units * ten_to((-places).max(0) as u32), places.max(0) as u32)
    }

    fn new(mut units: BigInt, mut scale: u32) -> Result<Self> {
        while scale > 0 && (&units % 10u8).sign() == Sign::NoSign {
            (units, scale) = (units / 10u8, scale - 1);
        }
        // Ten bits are a little over three digits.
        check_digits((units.bits() * 3 / 10).saturating_sub(scale.into()).max(scale.into()))?;
        Ok(Self { units, scale })
    }

    fn nonzero(&self) -> Result<&Self> {
        if self.is_zero() { Err(dynamic("FOAR0001", "division by zero")) } else { Ok(self) }
    }

    fn aligned(&self, other: &Self) -> (BigInt, BigInt, u32) {
        let scale = self.scale.max(other.scale);
        let units = |of: &Self| &of.units * ten_to(scale - of.scale);
        (units(self), units(other), scale)
    }
}

fn check_digits(count: u64) -> Result<()> {
    within(count, MOST_DIGITS, "digits on one side of a number's point")
}

fn ten_to(power: u32) -> BigInt {
    BigInt::from(10).pow(power)
}

fn quotient(a: BigInt, b: &BigInt, rounding: Rounding) -> BigInt {
    let (whole, left) = (&a / b, &a % b);
    let is_negative = a.sign() != b.sign();
    let half = (left.magnitude() * 2u8).cmp(b.magnitude());
    let is_away_from_zero = match rounding {
        _ if left.sign() == Sign::NoSign => false,
        Rounding::TowardZero => false,
        Rounding::Floor => is_negative,
        Rounding::Ceiling => !is_negative,
        Rounding::HalfUp => half.is_gt() || half.is_eq() && !is_negative,
        Rounding::HalfEven => half.is_gt() || half.is_eq() && whole.bit(0),
    };
    whole + i8::from(is_away_from_zero) * if is_negative { -1 } else { 1 }
}

impl<T: Into<BigInt>> From<T> for Decimal {
    fn from(units: T) -> Self {
        Self { units: units.into(), scale: 0 }
    }
}

impl Neg for &Decimal {
    type Output = Decimal;

    fn neg(self) -> Decimal {
        Decimal { units: -&self.units, scale: self.scale }
    }
}

impl Ord for Decimal {
    fn cmp(&self, other: &Self) -> Ordering {
        if self.scale == other.scale {
            return self.units.cmp(&other.units);
        }
        let (a, b, _) = self.aligned(other);
        a.cmp(&b)
    }
}

impl PartialOrd for Decimal {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let places = self.scale as usize;
        let digits = format!("{:01$}", self.units.magnitude(), places + 1);
        let (whole, fraction) = digits.split_at(digits.len() - places);
        let (sign, point) =
            (if self.is_negative() { "-" } else { "" }, if places > 0 { "." } else { "" });
        write!(f, "{sign}{whole}{point}{fraction}")
    }
}
