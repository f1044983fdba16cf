//! Help, completions and the schema.

use std::process::Command;

use crate::support::Folder;

/// The commands that a help text lists.
fn listed(help: &str) -> Vec<&str> {
    let lines = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let entries = lines.take_while(|line| !line.is_empty()).filter(|line| !line.starts_with("   "));
    entries
        .filter_map(|line| line.split_whitespace().next())
        .filter(|name| *name != "help")
        .collect()
}

#[test]
fn every_commands_help_has_an_example_whose_options_exist() {
    let folder = Folder::with(&[]);
    let (mut commands, mut seen, mut faults) = (vec![String::new()], 0, Vec::new());
    while let Some(command) = commands.pop() {
        let help = folder.run(&format!("{command}--help")).stdout;
        let inner = listed(&help);
        let examples = help.split_once("\nExample").map_or("", |(_, examples)| examples);
        let mut own =
            examples.lines().filter_map(|line| line.split_once(&format!("syncroute {command}")));
        if !examples.contains(format!("syncroute {command}").trim_end()) {
            faults.push(format!("{command}has no example"));
        } else if let Some((_, example)) = own.next().filter(|_| inner.is_empty()) {
            let options = example.split(' ').filter(|word| word.starts_with("--"));
            let unknown = options.filter(|option| !help.contains(&format!("  {option}")));
            faults.extend(unknown.map(|option| format!("{command}has no {option}")));
        }
        commands.extend(inner.iter().map(|name| format!("{command}{name} ")));
        seen += 1;
    }
    assert!(faults.is_empty() && seen > 15, "{seen} commands: {faults:#?}");
}

#[test]
fn bash_completes_commands_and_options() {
    let folder = Folder::with(&[]);
    let script = folder.run("completions bash").stdout;
    folder.write("completions.bash", script);
    for (typed, completed) in [("conv", "convert\n"), ("solve --sta", "--staff\n")] {
        let words: Vec<_> = typed.split(' ').collect();
        let (count, last) = (words.len(), words[words.len() - 1]);
        let session = format!(
            "source completions.bash; COMP_WORDS=(syncroute {typed}); COMP_CWORD={count}; \
             _syncroute syncroute {last} ''; echo \"${{COMPREPLY[@]}}\""
        );
        let output =
            Command::new("bash").args(["-c", &session]).current_dir(folder.0.path()).output();
        assert_eq!(String::from_utf8(output.unwrap().stdout).unwrap(), completed);
    }
    for shell in ["zsh", "fish", "powershell"] {
        folder.run(&format!("completions {shell}")).assert_says(0, &["convert", "staff"]);
    }
}

#[test]
fn the_schema_is_json() {
    assert_eq!(Folder::with(&[]).run("schema").json(0)["title"], "syncroute problem");
}
