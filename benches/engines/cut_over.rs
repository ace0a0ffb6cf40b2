//! From which size on a Strassen step beats `matrixmultiply` alone.

#[path = "../../src/active_prefixes/products/strassen.rs"]
mod strassen;

use std::time::Instant;

use ndarray::{Array2, LinalgScalar};
use rustfft::num_complex::Complex64;

use crate::Result;

pub fn print() -> Result<()> {
    println!("plain time / time with one Strassen step (the cut-over is {})", strassen::CUT_OVER);
    println!("{:>8}{:>10}{:>10}", "side", "f32", "complex");
    for side in [128, 256, 512, 1024, 2048] {
        println!("{side:>8}{:>10.2}{:>10.2}", gain::<f32>(side)?, gain::<Complex64>(side)?);
    }
    Ok(())
}

fn gain<T: LinalgScalar + PartialEq>(side: usize) -> Result<f64> {
    let rng = &mut fastrand::Rng::with_seed(1);
    let mut entry = || if rng.bool() { T::one() } else { T::zero() };
    let [a, b] = [(); 2].map(|()| Array2::from_shape_simple_fn((side, side), &mut entry));
    let [(plain, expected), (stepped, product)] = [2 * side, side].map(|cut_over| {
        let levels = strassen::levels([side; 3], cut_over);
        let mut scratch = vec![T::zero(); strassen::scratch_length([side; 3], levels)];
        let mut product = Array2::zeros((side, side));
        let runs = (0..4096 / side).map(|_| {
            let start = Instant::now();
            strassen::multiply(a.view(), b.view(), product.view_mut(), levels, &mut scratch);
            start.elapsed().as_secs_f64()
        });
        (runs.fold(f64::INFINITY, f64::min), product)
    });
    if product == expected { Ok(plain / stepped) } else { Err("the products differ".into()) }
}
