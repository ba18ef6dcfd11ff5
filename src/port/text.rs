//! A report as sentences.

use std::collections::BTreeMap;
use std::fmt::{self, Display, Formatter};

use super::conventions::{Convention, Conventions};
use super::reply::quoted;
use super::report::{Covered, Failure, Report, Verdict};
use crate::case::Mismatch;

/// A case is printed if its line is at most this long.
const LONGEST_CASE: usize = 600;
const MOST_REASONS: usize = 3;

impl Display for Report {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (solver, judged) = (self.solver, self.cases - self.declined - self.unjudged);
        let cases = counted(judged, "case");
        match self.verdict {
            Verdict::Match => writeln!(f, "{solver}: match on {cases}.")?,
            Verdict::Violated => writeln!(f, "{solver}: match on {cases}, but a bound is violated.")?,
            Verdict::Mismatch => writeln!(f, "{solver}: MISMATCH on {} of {cases}.", self.mismatched)?,
        }
        self.write_conventions(f)?;
        if let Some(failure) = &self.failure {
            write!(f, "\n{failure}")?;
        }
        write!(f, "\n{}", self.covered)?;
        self.write_left_out(f)?;
        for bound in &self.bounds {
            let verdict = if bound.is_violated() { "is violated" } else { "holds" };
            let ratio =
                bound.worst_ratio.map(|ratio| format!(", and the worst ratio is {ratio:.4}")).unwrap_or_default();
            let problems = counted(bound.problems, "problem");
            writeln!(f, "The bound {} {verdict} on its points. It was checked on {problems}{ratio}.", bound.id)?;
        }
        if self.bounds.is_empty() {
            writeln!(f, "No bound could be checked on its points.")?;
        }
        self.notes.iter().try_for_each(|note| writeln!(f, "Note: {note}."))
    }
}

impl Report {
    fn write_conventions(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let solver = self.solver;
        let Some(nearest) = &self.nearest else {
            if self.accepted.name().is_some() {
                writeln!(f, "It is held to {solver} with:\n{}", self.accepted)?;
            }
            if self.verdict == Verdict::Mismatch {
                writeln!(f, "No known convention explains it.")?;
            }
            return Ok(());
        };
        let (conventions, left) = (&nearest.conventions, counted(nearest.mismatched, "case"));
        match (conventions.name(), nearest.mismatched) {
            (Some(name), 0) => writeln!(f, "This is {solver} with:\n{conventions}\nAccept it with --convention {name}"),
            (None, 0) => writeln!(f, "This is plain {solver}. Accept it by leaving out --convention."),
            (Some(_), _) => {
                writeln!(f, "It is nearest to {solver} with:\n{conventions}\nThat leaves {left} unexplained.")
            }
            (None, _) => writeln!(f, "It is nearer to plain {solver}, which leaves {left} unexplained."),
        }
    }

    fn write_left_out(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if self.declined > 0 {
            let mut reasons: Vec<_> = self.reasons.iter().collect();
            reasons.sort_by_key(|(_, count)| std::cmp::Reverse(**count));
            let first = reasons.iter().take(MOST_REASONS).map(|(why, count)| format!("{} {count}", quoted(why)));
            let more = if reasons.len() > MOST_REASONS { ", …" } else { "" };
            writeln!(
                f,
                "Declined: {} ({}{more}).",
                counted(self.declined, "case"),
                first.collect::<Vec<_>>().join(", ")
            )?;
        }
        if self.unjudged > 0 {
            writeln!(f, "Not judged: {} with no point that rounding leaves certain.", counted(self.unjudged, "case"))?;
        }
        Ok(())
    }
}

impl Display for Conventions {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let line = |Convention { name, says, is_covered, because, .. }: &Convention| {
            let covers = if *is_covered { "still covers" } else { "does not cover" };
            format!("  {name}: {says}.\n    The theorem {covers} this: {because}.")
        };
        f.write_str(&self.iter().map(line).collect::<Vec<_>>().join("\n"))
    }
}

impl Display for Failure {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (case, step) = (&self.case.case, self.mismatch.step());
        let (rows, columns) = (counted(case.problem.rows.len(), "row"), counted(case.dimension(), "column"));
        writeln!(f, "The smallest failing case has {rows}, {columns} and {}.", counted(case.samples.len(), "step"))?;
        match self.last_right_step + 1 {
            next if next == step => write!(f, "The first wrong step is {step}: ")?,
            next => write!(f, "The first wrong step is one of {next} to {step}. After step {step}, ")?,
        }
        match self.mismatch {
            Mismatch::Value { coordinate, ours, theirs, .. } => {
                writeln!(f, "weight {coordinate} should be {:?}, but is {theirs:?}.", ours + 0.0)?
            }
            Mismatch::Missing { .. } => writeln!(f, "the program's run ends before it.")?,
            Mismatch::Extra { .. } => writeln!(f, "the run should have ended before it.")?,
        }
        let line = case.to_line();
        if line.len() <= LONGEST_CASE {
            writeln!(f, "  {line}")?;
        }
        let Some(file) = &self.file else { return Ok(()) };
        let convention = self.against.name().map(|name| format!(" --convention {name}")).unwrap_or_default();
        writeln!(f, "It is saved. Run it alone with --case {}{convention}", file.display())
    }
}

impl Display for Covered {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let list = |counts: &BTreeMap<String, usize>| {
            counts.iter().map(|(name, count)| format!("{name} {count}")).collect::<Vec<_>>().join(", ")
        };
        let Self { most_rows, most_columns, most_steps, largest_batch, .. } = self;
        writeln!(f, "Losses: {}.\nPenalties: {}.", list(&self.losses), list(&self.penalties))?;
        writeln!(f, "Kinds: {}.", list(&self.kinds))?;
        writeln!(f, "Largest: rows {most_rows}, columns {most_columns}, steps {most_steps}, batch {largest_batch}.")?;
        if self.points > 0 {
            writeln!(
                f,
                "Matched: {}, with a relative error of at most {:.1e}.",
                counted(self.points, "point"),
                self.worst_error
            )?;
        }
        if self.own_rows > 0 {
            writeln!(f, "The program drew its own rows in {}.", counted(self.own_rows, "case"))?;
        }
        if !self.missing.is_empty() {
            writeln!(f, "Not covered: {}.", self.missing.join(", "))?;
        }
        Ok(())
    }
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
