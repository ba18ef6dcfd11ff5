use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use ratecheck::data::Reader;

use super::{Table, classifier, file, load, read, table};

/// Rows whose last feature is never 0, so that a LIBSVM file shows their width.
fn random_table(rng: &mut ChaCha8Rng, rows: usize, columns: usize, density: f64) -> Table {
    let mut cell = |j: usize| match j + 1 >= columns || rng.random_bool(density) {
        true => rng.random_range(-1.0..1.0) * 10_f64.powi(rng.random_range(-20..20)),
        false => 0.0,
    };
    (0..rows).map(|_| (0..=columns).map(&mut cell).collect()).collect()
}

fn as_libsvm(rows: &Table, rng: &mut ChaCha8Rng) -> String {
    let line = |row: &Vec<f64>| {
        let (target, features) = row.split_last().unwrap();
        let mut pairs: Vec<String> =
            features.iter().zip(1..).filter(|(x, _)| **x != 0.0).map(|(x, j)| format!("{j}:{x:e}")).collect();
        if rng.random_bool(0.2) {
            pairs.shuffle(rng);
        }
        format!("{target} {}{}", pairs.join(" "), ["\n", "\r\n", " # 1:2\n\n"].choose(rng).unwrap())
    };
    rows.iter().map(line).collect()
}

#[test]
fn written_tables_read_back_exactly() {
    let rng = &mut ChaCha8Rng::seed_from_u64(1);
    for _ in 0..150 {
        let (rows, columns, density) = (rng.random_range(1..8), rng.random_range(1..12), rng.random());
        let rows = random_table(rng, rows, columns, density);
        assert_eq!(read(&Reader::new(), as_libsvm(&rows, rng)), rows);

        let (delimiter, mark) =
            *[(",", "."), (";", ","), (";", "."), ("\t", ","), ("\t", "."), (" ", ".")].choose(rng).unwrap();
        let line =
            |row: &Vec<f64>| row.iter().map(|x| x.to_string().replace('.', mark)).collect::<Vec<_>>().join(delimiter);
        let header = (0..=columns).map(|j| format!("x{j}")).collect::<Vec<_>>().join(delimiter);
        let lines: Vec<String> =
            rng.random_bool(0.5).then_some(header).into_iter().chain(rows.iter().map(line)).collect();
        assert_eq!(read(&Reader::new(), lines.join("\n")), rows);
    }
}

#[test]
fn files_of_many_blocks_read_alike_on_any_number_of_threads() {
    let rng = &mut ChaCha8Rng::seed_from_u64(2);
    // Dense; sparse with long gaps; and lines longer than a block.
    for (count, columns, density, is_sparse) in [(600, 40, 0.9, false), (300, 3000, 0.004, true), (3, 9000, 1.0, false)]
    {
        let mut rows = random_table(rng, count, columns, density);
        rows.extend(random_table(rng, 1, columns, 0.0));
        let text = as_libsvm(&rows, rng);
        for threads in [1, 3] {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            let (data, _) = pool.install(|| load(&Reader::new(), &text));
            assert!(table(&data) == rows && data.is_sparse() == is_sparse, "{count} × {columns} on {threads} threads");
        }
    }
}

#[test]
fn damaged_files_are_read_or_refused_with_their_name() {
    let rng = &mut ChaCha8Rng::seed_from_u64(3);
    let seeds = [
        "# c\n1 qid:1 1:2.5 3:1e3\n-1 2:4\n1\n",
        "Title\n,a,\"b\",y\n0,1.5,2,1\n1,3,4,-1\n",
        "sep=;\n1,5;2;1\n3;4;-1\n",
    ];
    let (mut accepted, mut refused) = (0, 0);
    for _ in 0..1500 {
        let seed = seeds.choose(rng).unwrap();
        let mut bytes = seed.as_bytes().to_vec();
        for _ in 0..rng.random_range(1..4) {
            let at = rng.random_range(0..bytes.len());
            let byte = b"019.,;:e-\"# \t\r\n\xFF\0x".choose(rng).copied().filter(|_| rng.random_bool(0.7));
            bytes.splice(at..at + rng.random_range(0..2), byte);
        }
        let (damaged, schema) = (file(&bytes), load(&classifier(), seed).1);
        let as_new_data =
            schema.read::<f64>(&damaged, &Reader::new()).map(|(data, _)| assert_eq!(data.columns(), schema.columns()));
        for outcome in [classifier().read::<f64>(&damaged).map(drop), as_new_data] {
            match outcome.map_err(|error| error.to_string()) {
                Ok(()) => accepted += 1,
                Err(message) if message.starts_with(damaged.path().to_str().unwrap()) => refused += 1,
                Err(message) => panic!("{message} for {:?}", String::from_utf8_lossy(&bytes)),
            }
        }
    }
    assert!(accepted > 300 && refused > 300, "{accepted} accepted, {refused} refused");
}
