//! The native build, for profiling and as the yardstick of the wasm build. It takes the flags that
//! the benchmarks give the `kstep` command, and exits as that does.

use kstep::{Engine, Options, Verdict};
use std::error::Error;
use std::process::ExitCode;
use std::time::Instant;

fn main() -> ExitCode {
    run().unwrap_or_else(|error| {
        eprintln!("error: {error}");
        ExitCode::from(2)
    })
}

fn run() -> Result<ExitCode, Box<dyn Error>> {
    let start = Instant::now();
    let mut arguments = std::env::args().skip(1);
    let model = std::fs::read(arguments.next().ok_or("usage: native MODEL [--FLAG VALUE]...")?)?;
    let mut options = Options::default();
    let (mut timeout, mut witness, mut certificate) = (f64::INFINITY, None, None);
    while let Some(flag) = arguments.next() {
        let value = arguments.next().ok_or(format!("{flag} needs a value"))?;
        match flag.as_str() {
            "--property" => match value.strip_prefix('j') {
                Some(index) => options.justice = Some(vec![index.parse()?]),
                None => options.properties = Some(vec![value.parse()?]),
            },
            "--engine" => options.engine = engine(&value)?,
            "--seed" => options.seed = value.parse()?,
            "--max-depth" => options.max_depth = Some(value.parse()?),
            "--timeout" => timeout = value.parse()?,
            "--witness" => witness = Some(value),
            "--certificate" => certificate = Some(value),
            "--workers" if value == "1" => {}
            "--tune" => {
                let (name, number) = value.split_once('=').ok_or("--tune takes NAME=NUMBER")?;
                options.tuning.push((name.into(), number.parse()?));
            }
            _ => return Err(format!("{flag} {value} is not supported").into()),
        }
    }

    let report = kstep::check(&model, &options, || start.elapsed().as_secs_f64() < timeout)?;
    let properties: Vec<_> = report.properties.iter().chain(&report.justice).collect();
    if let [only] = properties[..] {
        witness.and_then(|path| Some(std::fs::write(path, only.witness()?))).transpose()?;
        certificate.and_then(|path| Some(std::fs::write(path, only.certificate()?))).transpose()?;
    }
    let any = |verdict| properties.iter().any(|property| property.verdict() == verdict);
    let (word, status) = match (any(Verdict::Unsafe), any(Verdict::Unknown)) {
        (true, _) => ("unsafe", 10),
        (_, true) => ("unknown", 30),
        _ => ("safe", 0),
    };
    println!("{word} in {:.3} s, {} queries", start.elapsed().as_secs_f64(), report.queries);
    Ok(ExitCode::from(status))
}

fn engine(name: &str) -> Result<Engine, String> {
    Ok(match name {
        "auto" => Engine::Auto,
        "ic3" => Engine::Ic3,
        "paper" => Engine::Paper,
        "bmc" => Engine::Bmc,
        "induction" => Engine::Induction,
        _ => return Err(format!("there is no engine {name}")),
    })
}
