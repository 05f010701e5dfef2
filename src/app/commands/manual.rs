//! `leaveby completions` and `leaveby man`: the command line's grammar, for shells and for `man`.

use crate::app::console::{self, Failure, Outcome};
use clap::Command;
use clap_complete::Shell;
use clap_mangen::Man;
use std::io;

pub fn completions(mut grammar: Command, shell: Shell) -> Result<Outcome, Failure> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut grammar, "leaveby", &mut script);
    console::print(&String::from_utf8_lossy(&script))?;
    Ok(Outcome::Success)
}

pub fn man(grammar: Command) -> Result<Outcome, Failure> {
    console::print(&page(grammar).map_err(|error| Failure::writing(&error))?)?;
    Ok(Outcome::Success)
}

/// One page, with a section for each command.
fn page(grammar: Command) -> io::Result<String> {
    let mut grammar = grammar.disable_help_subcommand(true);
    grammar.build();
    let (whole, mut opening) = (Man::new(grammar.clone()), Vec::new());
    whole.render_title(&mut opening)?;
    whole.render_name_section(&mut opening)?;
    whole.render_synopsis_section(&mut opening)?;
    whole.render_description_section(&mut opening)?;
    whole.render_options_section(&mut opening)?;
    let mut page = String::from_utf8_lossy(&opening).into_owned() + &examples(&grammar);
    for command in grammar.get_subcommands() {
        let (part, mut sections) = (Man::new(command.clone()), Vec::new());
        part.render_description_section(&mut sections)?;
        part.render_synopsis_section(&mut sections)?;
        part.render_options_section(&mut sections)?;
        let sections = String::from_utf8_lossy(&sections).replace(".SH DESCRIPTION\n", "");
        page += &format!(".SH \"leaveby {}\"\n{}", command.get_name(), sections.replace("\n.SH ", "\n.SS "));
        page += &examples(command);
    }
    Ok(page)
}

/// What follows a command's help, with its lines as they are.
fn examples(command: &Command) -> String {
    let Some(text) = command.get_after_help() else { return String::new() };
    format!(".PP\n.nf\n{}\n.fi\n", text.to_string().replace('-', "\\-"))
}
