//! Formulas: what is read prints as text that reads back the same.

#![no_main]

use bdd::Formula;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let text = String::from_utf8_lossy(input);
    let Some(formula) = fuzz::read(input, || Formula::parse(&text)) else { return };
    let printed = formula.to_string();
    let again = Formula::parse(&printed).unwrap();
    assert_eq!(again.to_string(), printed);
    assert_eq!(again.names(), formula.names());

    let value = |var| (input.len() >> (var % 8)) & 1 == 1;
    assert_eq!(again.eval(value), formula.eval(value));
    // With more names a diagram may rightly be huge.
    if formula.names().len() <= 8 {
        let diagram = formula.to_bdd();
        assert_eq!(diagram.eval(value), formula.eval(value));
        assert_eq!(again.to_bdd(), diagram);
    }
});
