//! No proof survives a change of one multiplier, constant or sign, or the loss of one line.

use ratecheck::check::proofs;
use ratecheck::proof::{Argument, Fact, Given, Term};

/// Every formula of the argument.
fn formulas(argument: &mut Argument) -> Vec<&mut &'static str> {
    let mut formulas: Vec<_> = argument.conclusion.iter_mut().collect();
    for given in &mut argument.givens {
        match given {
            Given::Parameters(_) | Given::Vectors(_) | Given::Convex(_) | Given::SampledConvex(..) => {}
            // A multiple of one symbol has that symbol's sign, so it would be no change.
            Given::Positive(text) | Given::NonNegative(text) => formulas.extend(text.contains(' ').then_some(text)),
            Given::Sampled(_, text) | Given::Define(_, text) | Given::Modulus(_, text) | Given::Smooth(_, text) => {
                formulas.push(text);
            }
            Given::Argmin(_, terms) => formulas.extend(terms.iter_mut().flat_map(|term| match term {
                Term::Linear(text) | Term::Ridge(text) | Term::Penalty(text, _) => vec![text],
                Term::Distance(weight, centre) => vec![weight, centre],
                Term::Loss(_) => Vec::new(),
            })),
        }
    }
    for (multiplier, fact) in &mut argument.hypotheses {
        formulas.push(multiplier);
        if let Fact::ZeroMean(text) = fact {
            formulas.push(text);
        }
    }
    formulas.extend(argument.squares.iter_mut().flat_map(|(multiplier, vector)| [multiplier, vector]));
    formulas
}

/// The formula times 1.001, and with one integer raised by 1, one name doubled or one sign turned.
/// Each of these is still a formula of the same kind.
fn changes_of(text: &str) -> Vec<String> {
    let is_in_word = |c: char| c.is_ascii_alphanumeric() || c == '_';
    let mut changes = vec![format!("1001/1000*({text})")];
    for (at, first) in text.char_indices() {
        let (before, rest) = text.split_at(at);
        let (word, after) = rest.split_at(rest.find(|c| !is_in_word(c)).unwrap_or(rest.len()));
        let is_a_point = before.strip_suffix('(').is_some_and(|before| before.ends_with(is_in_word));
        if first == '+' || first == '-' {
            changes.push(format!("{before}{}{}", if first == '+' { '-' } else { '+' }, &rest[1..]));
        } else if word.is_empty() || before.ends_with(is_in_word) || before.ends_with("**") || is_a_point {
        } else if let Ok(integer) = word.parse::<u32>() {
            changes.push(format!("{before}{}{after}", integer + 1));
        } else if !after.starts_with('(') {
            changes.push(format!("{before}(2*{word}){after}"));
        }
    }
    changes
}

/// Each argument once, though several claims may share it.
fn arguments() -> Vec<(&'static str, Argument)> {
    let mut arguments: Vec<_> = proofs().into_iter().map(|proof| (proof.claim, proof.argument)).collect();
    arguments.dedup_by_key(|(_, argument)| format!("{argument:?}"));
    arguments
}

#[test]
fn a_proof_with_one_multiplier_constant_or_sign_changed_is_rejected() {
    let mut tried = 0;
    for (claim, mut argument) in arguments() {
        for place in 0..formulas(&mut argument).len() {
            let original = *formulas(&mut argument)[place];
            for change in changes_of(original) {
                let mut changed = argument.clone();
                *formulas(&mut changed)[place] = change.clone().leak();
                let error = changed.check().err().unwrap_or_else(|| panic!("{claim} survives {change} for {original}"));
                assert!(
                    error.contains(super::NO_IDENTITY) || error.contains("is not shown to be"),
                    "{change}: {error}"
                );
                tried += 1;
            }
        }
    }
    println!("{tried} changes were rejected");
    assert!(tried > 1000);
}

#[test]
fn a_proof_needs_each_premise_hypothesis_and_square() {
    for (claim, argument) in arguments() {
        let assert_needed = |remove: &dyn Fn(&mut Argument) -> String| {
            let mut shorter = argument.clone();
            let line = remove(&mut shorter);
            assert!(shorter.check().is_err(), "{claim} does not need {line}");
        };
        (0..argument.givens.len()).for_each(|i| assert_needed(&|shorter| format!("{:?}", shorter.givens.remove(i))));
        (0..argument.hypotheses.len())
            .for_each(|i| assert_needed(&|shorter| format!("{:?}", shorter.hypotheses.remove(i))));
        (0..argument.squares.len()).for_each(|i| assert_needed(&|shorter| format!("{:?}", shorter.squares.remove(i))));
    }
}
