//! What the commands do to the user's files, and how they speak of them.

use std::fs;

use crate::command::{Ran, ratecheck};
use crate::folder::{Folder, fixture};

const TABLE: &str = "x,z,y / 1,0,3 / 2,1,4 / 3,0,5 / 7,1,6 / 8,0,7 / 9,1,9";

#[test]
fn reproduce_overwrites_neither_of_its_inputs() {
    let folder = Folder::new().with("asga.csv", TABLE).with("rda-weights.svg", TABLE).with("train", TABLE);
    for arguments in [
        "asga --data asga.csv --out .",
        "asga --data train --test asga.csv --out new/..",
        "rda --data rda-weights.svg --out .",
    ] {
        folder.refuses(&format!("reproduce {arguments} --quick"), "would overwrite the input");
    }
    assert_eq!([folder.read("asga.csv"), folder.read("rda-weights.svg")], [folder.read("train"), folder.read("train")]);
}

#[test]
fn reproduce_reads_standard_input_as_it_reads_a_file() {
    let folder = Folder::new().with("train", TABLE);
    let mut command = ratecheck();
    command.current_dir(&folder.0).args(["reproduce", "asga", "--quick", "--data", "-"]);
    Ran::fed(&mut command, folder.read("train")).success();
    let piped = folder.read("results/asga.csv");
    assert_eq!(folder.run("reproduce asga --quick --data train").status, 0);
    assert_eq!(piped, folder.read("results/asga.csv"));
    folder.refuses("reproduce asga --data - --test -", "not both");
}

#[test]
fn a_feature_is_named_as_its_file_names_it() {
    let folder = Folder::new().with("table", "9,1,5,2 / 8,2,3,4 / 7,4,4,9").with("from-zero", "1 0:1 / 2 1:1");
    let summary = folder.run("fit table --loss squared --l2 1 --ignore 1 --target 3").out;
    assert!(summary.contains("  column 2 ") && summary.contains("  column 4 "), "{summary}");
    assert!(folder.run("fit from-zero --loss squared --l2 1").out.contains("  feature 0 "));
}

#[test]
fn compare_takes_no_step_or_loss_for_a_coordinate() {
    let folder = Folder::new();
    fs::copy(fixture("cases/rda-1.json"), folder.path("case")).unwrap();
    let width = folder.run("trace case").json(0)["iterates"][0].as_array().unwrap().len();
    let names: String = (1..width).map(|j| format!(",w{j}")).collect();
    let zeros = ",0".repeat(width - 1);
    for (name, [first, second]) in [("step", [10, 20]), ("t", [1, 2]), ("Loss", [7, 3])] {
        fs::write(folder.path("theirs"), format!("{name}{names}\n{first}{zeros}\n{second}{zeros}\n")).unwrap();
        folder.refuses("compare case theirs", &format!("an iterate has {width} coordinates"));
    }
}

#[cfg(target_os = "linux")]
mod linux {
    use std::os::unix::fs::symlink;
    use std::process::{Command, Output};

    use super::*;

    const FIT: &str = "fit heart_scale --loss logistic --l2 1";

    /// Runs `script` in a shell, where `$0` is the command.
    fn shell(folder: &Folder, script: &str) -> Output {
        let mut command = Command::new("sh");
        command.current_dir(&folder.0).args(["-c", script, env!("CARGO_BIN_EXE_ratecheck")]).output().unwrap()
    }

    #[test]
    fn no_other_name_hides_an_input_or_another_output() {
        let folder = Folder::new();
        let before = folder.read("heart_scale");
        fs::hard_link(folder.path("heart_scale"), folder.path("hard")).unwrap();
        for (target, link) in [("heart_scale", "soft"), (".", "here"), ("model", "dangling"), ("loop", "loop")] {
            symlink(target, folder.path(link)).unwrap();
        }
        for output in ["--model hard", "--model soft", "--plot here/here/soft"] {
            folder.refuses(&format!("{FIT} {output}"), "would overwrite the input heart_scale");
        }
        folder.refuses(&format!("{FIT} --model here/model --plot dangling"), "two outputs");
        folder.refuses(&format!("{FIT} --model loop"), "loop: its links form a loop");
        for input in ["-", "/dev/stdin"] {
            let done = shell(&folder, &format!("$0 fit {input} --loss squared --model heart_scale < heart_scale"));
            assert!(String::from_utf8_lossy(&done.stderr).contains("would overwrite the input"), "{done:?}");
        }
        assert_eq!(folder.read("heart_scale"), before);
    }

    #[test]
    fn a_model_is_written_through_a_link() {
        let folder = Folder::new();
        fs::create_dir(folder.path("links")).unwrap();
        let links = [("../model", "links/dangling"), ("/dev/stdout", "links/out"), ("/dev/fd/3", "links/third")];
        links.iter().for_each(|(target, link)| symlink(target, folder.path(link)).unwrap());
        assert_eq!(folder.run(&format!("{FIT} --model links/dangling")).status, 0);
        let model = folder.read("model");
        assert!(folder.run(&format!("{FIT} --model links/out")).out.starts_with(&model));
        shell(
            &folder,
            &format!("$0 {FIT} --model links/out > printed; $0 {FIT} --model links/third 3>&1 >&2 | cat > piped"),
        );
        assert!(folder.read("printed").strip_prefix(&model).is_some_and(|rest| rest.contains("objective")));
        assert_eq!(folder.read("piped"), model);
        assert!(links.iter().all(|(_, link)| folder.path(link).is_symlink()));
    }

    #[test]
    fn data_too_large_for_memory_is_refused() {
        let folder = Folder::new();
        for endless in ["yes 3,1,4,1,5,9,2,6", "yes '1 1:2 9:3 900:4'", "yes 1, | tr -d '\\n'"] {
            let limited = "ulimit -v 100000; RAYON_NUM_THREADS=1 exec $0 fit - --loss squared";
            let done = shell(&folder, &format!("{endless} | ({limited})"));
            let message = String::from_utf8_lossy(&done.stderr);
            assert!(
                done.status.code() == Some(2) && message.contains("does not fit in memory"),
                "{endless}: {message}"
            );
        }
    }
}
