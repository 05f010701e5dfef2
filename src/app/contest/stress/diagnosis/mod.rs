//! Names the likely mistakes, where further runs support them.
//!
//! One small failure fits many mistakes, and a wrong diagnosis is worse than none.

mod causes;
mod crash;
pub mod examination;
mod logic;
mod probes;
mod reading;
mod slowness;

use super::judge::Verdict;
use crate::app::console::Failure;
use examination::{Diagnosis, Examination};

type Probe = fn(&Examination) -> Result<Diagnosis, Failure>;

/// Each probe, and the faults that it can explain. The first that names a cause decides.
const PROBES: [(&[Verdict], Probe); 13] = {
    use Verdict::*;
    [
        (&[WrongAnswer, ExtraOutput], probes::byte_order_mark),
        (&[WrongAnswer, MissingOutput], probes::answers_run_together),
        // Misread input can look like any other mistake: with t1 and t2 swapped, the call seems to be ignored.
        (&[WrongAnswer, MissingOutput, ExtraOutput, Crash, TimeOut, Memory], reading::one_slip),
        (&[MissingOutput], probes::no_output),
        (&[ExtraOutput], probes::extra_output),
        (&[WrongAnswer, Crash, MissingOutput], probes::stale_state),
        (&[WrongAnswer], logic::mistaken_logic),
        (&[WrongAnswer], probes::fixed_cap),
        (&[WrongAnswer, Crash, MissingOutput], probes::array_too_small),
        (&[WrongAnswer, Crash], probes::overflow),
        (&[WrongAnswer, MissingOutput, ExtraOutput, Crash, TimeOut], reading::several_slips),
        (&[WrongAnswer, MissingOutput], probes::odd_output),
        (&[TimeOut], slowness::examine),
    ]
};

pub fn diagnose(it: &Examination) -> Result<Diagnosis, Failure> {
    let mut diagnosis = Diagnosis::default();
    for (_, probe) in PROBES.iter().filter(|(faults, _)| faults.contains(&it.finding.fault)) {
        let found = probe(it)?;
        if !found.causes.is_empty() {
            diagnosis = found;
            break;
        }
        // One near fit is a hint. Several would be noise.
        if diagnosis.close_to.is_empty() || found.close_to.is_empty() {
            diagnosis.close_to.extend(found.close_to);
            diagnosis.notes.extend(found.notes);
        }
    }
    if it.finding.fault == Verdict::Crash {
        diagnosis.notes.extend(crash::trace(it.solution, &it.finding.problems)?);
    }
    Ok(diagnosis)
}
