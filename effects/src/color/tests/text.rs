use std::collections::HashSet;

use crate::color::{Color, ParseColorError};

#[test]
fn hex_reads_with_or_without_a_hash_in_either_case() {
    const TEAL: Result<Color, ParseColorError> = Color::from_hex("#0aB1c2");
    let expected = Color::rgb(0x0a, 0xb1, 0xc2);
    assert_eq!(TEAL, Ok(expected));
    assert_eq!("0Ab1C2".parse(), Ok(expected));
    assert_eq!(Color::hex(0xff_0a_b1_c2), expected);
}

#[test]
fn a_bad_character_is_named() {
    for found in ['g', ' ', '+', '#', '\0', '\x7f', 'é', '€', '💡'] {
        assert_eq!(Color::from_hex(&format!("#12{found}é56")), Err(ParseColorError::Character(found)));
    }
    assert_eq!(ParseColorError::Character('g').to_string(), "'g' is not a hexadecimal digit");
}

#[test]
fn a_bad_length_is_named() {
    for (text, digits) in [("", 0), ("#", 0), ("#fff", 3), ("1234567", 7), ("#ffffffffffff", 12)] {
        assert_eq!(Color::from_hex(text), Err(ParseColorError::Length(digits)));
    }
    assert_eq!(ParseColorError::Length(3).to_string(), "a colour has 6 hexadecimal digits, not 3");
}

#[test]
fn debug_shows_bytes_and_light() {
    assert_eq!(format!("{:?}", Color::CYAN), "Color(#00ffff, linear [0, 65535, 65535])");
}

#[test]
fn there_is_only_one_black() {
    let blacks = [Color::BLACK, Color::default(), Color::RED.dim(0), Color::hsv(200, 90, 0)];
    assert_eq!(HashSet::from(blacks).len(), 1);
    assert_ne!(Color::level(1), Color::BLACK);
}
