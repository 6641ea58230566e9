//! Remembers the latest binning, so that members and targets fitted on one table bin it once.

use leeway_bindings::Outcome;
use leeway_numerics::Features;
use leeway_trees::bins::Design;
use std::cell::Cell;
use std::rc::Rc;

thread_local! {
    static LATEST: Cell<Option<Rc<Design>>> = const { Cell::new(None) };
}

/// Takes `data` by value, to free it before the fit begins.
pub fn binned(data: Vec<f64>, categories: &[u32]) -> Outcome<Rc<Design>> {
    let x = Features::new(&data, categories)?;
    let design = match LATEST.take().filter(|design| design.is_of(x)) {
        Some(design) => design,
        None => Rc::new(Design::new(x)?),
    };
    LATEST.set(Some(Rc::clone(&design)));
    Ok(design)
}
