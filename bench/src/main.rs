//! Prints the timings of the suite that its argument names.

fn main() -> Result<(), &'static str> {
    let timings = std::env::args().nth(1).and_then(|suite| engine_bench::measure(&suite));
    println!("{}", timings.ok_or("name a suite: synthesis, chiron, length or width")?);
    Ok(())
}
