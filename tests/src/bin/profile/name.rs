//! Makes demangled names short enough to read.

/// A name without its generic arguments and traits: `<a::B<C> as D>::f::<E>` gives `a::B::f`.
pub(crate) fn shorten(name: &str) -> String {
    // An arrow closes no bracket.
    let name = name.replace(" -> ", " ");
    let mut short = String::new();
    // For each open bracket, whether what follows in it is dropped.
    let mut dropping = Vec::new();
    for (index, character) in name.char_indices() {
        match character {
            '<' => dropping.push(!name[..index].bytes().all(|byte| byte == b'<')),
            '>' => drop(dropping.pop()),
            _ if name[index..].starts_with(" as ") => {
                dropping.pop();
                dropping.push(true);
            }
            _ if dropping.contains(&true) => {}
            _ => short.push(character),
        }
    }
    short.replace("::::", "::").trim_end_matches("::").to_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn arguments_and_traits_go_and_the_path_stays() {
        for (name, short) in [
            ("TIMER_IRQ_0", "TIMER_IRQ_0"),
            ("<a::B<C> as D>::f::<E>", "a::B::f"),
            ("<a::B>::f::<<C as D>::E, fn() -> u8>::{closure#0}", "a::B::f::{closure#0}"),
            ("<<a::B as C>::D as E>::f", "a::B::D::f"),
        ] {
            assert_eq!(shorten(name), short);
        }
    }
}
