use crate::support::{Folder, HOME_CARE, SOLOMON};

#[test]
fn a_converted_problem_prices_plans_as_its_source_does() {
    let folder = Folder::with(&[("p.txt", SOLOMON), ("ok.sol", "Route #1: 1 2")]);
    assert_eq!(
        folder.run("convert p.txt --rounding dimacs --out p.json --json").json(0)["visits"],
        2
    );
    assert_eq!(
        folder.run("check p.json ok.sol --json").json(0),
        folder.run("check p.txt ok.sol --rounding dimacs --json").json(0)
    );
}

#[test]
fn a_problem_with_no_name_is_named_after_its_file() {
    let folder =
        Folder::with(&[("friday.json", &HOME_CARE.replace("\"name\": \"wednesday\",", ""))]);
    assert_eq!(folder.run("convert friday.json").json(0)["name"], "friday");
}

#[test]
fn a_failure_leaves_the_old_file() {
    let folder = Folder::with(&[("bad.json", "{"), ("old.json", "precious")]);
    folder.run("convert bad.json --out old.json").assert_says(2, &["bad.json: line 1"]);
    assert_eq!(folder.read("old.json"), "precious");
}

#[cfg(unix)]
#[test]
fn written_files_have_ordinary_permissions_and_links_stay() {
    use std::fs;
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = Folder::with(&[("p.txt", SOLOMON), ("private.json", "")]);
    let path = |name: &str| folder.0.path().join(name);
    let mode = |name: &str| fs::metadata(path(name)).unwrap().permissions().mode() & 0o777;
    fs::set_permissions(path("private.json"), fs::Permissions::from_mode(0o600)).unwrap();
    symlink("private.json", path("link.json")).unwrap();
    folder.run("convert p.txt --out new.json").assert_says(0, &["2 visits"]);
    folder.run("convert p.txt --out link.json").assert_says(0, &["2 visits"]);
    assert_eq!((mode("new.json"), mode("private.json")), (mode("p.txt"), 0o600));
    assert_eq!(folder.read("private.json"), folder.read("new.json"));
}
