//! Gaps and pages of jobs on a cluster.

use super::triangle;

#[test]
fn the_commands_of_a_cluster_show_the_gap_and_draw_pages() {
    let folder = triangle("problem,vehicles,best\ntriangle.txt,1,10\n");
    let mut coordinator = folder.start("coordinator --listen 127.0.0.1:0 --data data");
    let cluster = format!("--coordinator http://{}", coordinator.wait_for("listening on "));
    let _worker = folder.start(&format!("worker --threads 1 {cluster}"));
    let run = |arguments: &str| -> crate::support::Run {
        let mut command = folder.command(&format!("{arguments} {cluster}"));
        command.env("SYNCROUTE_RECORDS", "table.csv").output().unwrap().into()
    };
    let submit = "submit triangle.txt --iterations 200";
    run(&format!("{submit} --report a.html")).assert_says(2, &["--report needs --wait"]);
    run("submit triangle.txt --bound-only --wait --report a.html")
        .assert_says(2, &["only proves a bound"]);
    run(&format!("{submit} --wait --report a.html")).assert_says(0, &["+20.00%"]);
    let job = run(submit).stdout.trim().to_owned();
    for command in ["result --wait --report b.html", "watch", "status"] {
        let result = run(&format!("{command} {job} --json")).json(0);
        assert_eq!(result["best_known"]["gap"]["percent"], 20.0, "{command}");
    }
    assert!(["a.html", "b.html"].iter().all(|page| folder.read(page).contains("+20.00%")));
}
