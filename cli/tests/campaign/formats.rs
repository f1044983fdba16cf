//! Users' text stays text in every format.

use super::fixtures::star;
use crate::support::{Folder, Run};

const NAME: &str = "<b>x</b>";

#[test]
fn names_stay_text_in_every_format() {
    let configs = ["<b>x</b>", "=1+1", "a_b%", "../\\u001b[2J|"];
    let configs = configs.map(|name| format!("[[config]]\nname = \"{name}\"\niterations = 10\n"));
    let night = format!("name = '{NAME}'\ninstances = ['*.json']\n{}", configs.concat());
    let folder = Folder::with(&[("night.toml", &night)]);
    for name in ["<i>y", "@SUM(A1)", "c_d%&"] {
        folder.write(&format!("{name}.json"), star(2, 1.0));
    }
    let run: Run = folder.run("campaign run night.toml --data data");
    run.assert_says(0, &["Campaign <b>x</b>", "=1+1", "a_b%", r"../\u{1b}[2J|", "c_d%&"]);
    let outs = "--out r.csv --out r.md --out r.tex --out r.html --out r.txt --plans plans";
    let json = folder.run(&format!("campaign report {NAME} --data data --json {outs}")).json(0);
    assert_eq!((&json["name"], &json["runs"][1]["config"]), (&NAME.into(), &"=1+1".into()));

    for (file, wanted, unwanted) in [
        ("r.csv", ["\n'@SUM(A1),'=1+1,", "<i>y,<b>x</b>,", "c_d%&,a_b%,"], [",=1+1", "\n@"]),
        ("r.md", ["&lt;b&gt;x&lt;/b&gt;", "| a_b% |", r"2J\|"], ["<b>", "<i>"]),
        ("r.tex", [r"\textless{}b\textgreater{}x", r"a\_b\%", r"c\_d\%\&"], ["<b>", "a_b%"]),
        ("r.html", ["&lt;b&gt;x&lt;", ">=1+1<", "c_d%&amp;"], ["<b>x", "<i>y"]),
    ] {
        let text = folder.read(file);
        wanted.iter().for_each(|part| assert!(text.contains(part), "{part:?} is not in:\n{text}"));
        unwanted.iter().for_each(|part| assert!(!text.contains(part), "{part:?} is in:\n{text}"));
        assert!(!text.contains('\u{1b}'), "{file}");
    }
    assert!(!folder.read("r.txt").contains('\u{1b}'));
    let count = |path: &str| std::fs::read_dir(folder.0.path().join(path)).unwrap().count();
    assert_eq!((count("plans"), count("plans/a_b_")), (4, 3));

    let page = folder.read("r.html");
    assert!(page.contains("Gap by class") && page.contains("Convergence") && page.contains("<svg"));
    assert!(!page.contains("src=") && !page.contains("href=\"http"), "it loads nothing");
}

#[test]
fn a_file_that_cannot_be_written_is_refused_first() {
    let folder = Folder::with(&[]);
    let report = |out: &str| folder.run(&format!("campaign report night --data data --out {out}"));
    report("night.pdf").assert_says(2, &["night.pdf", ".html, .md, .tex"]);
    report("gone/night.csv").assert_says(2, &["there is no directory gone"]);
    folder.write("mine.csv", "problem,best\n");
    report("mine.csv --records mine.csv").assert_says(2, &["mine.csv", "another input"]);
}
