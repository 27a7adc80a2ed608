//! `lsys expand`.

use crate::harness::Folder;

fn word(script: &str, args: &[&str]) -> String {
    Folder::with_script(script).ok(&[&["expand", "a.lsys"], args].concat()).stdout.trim_end().to_owned()
}

#[test]
fn spaces_stand_only_where_the_word_would_read_back_differently() {
    assert_eq!(word("symbols Leaf; axiom F Leaf(1) +F Leaf; n = 0", &[]), "F Leaf(1) +F Leaf");
    assert_eq!(word("symbols ABC; axiom A B A B C C; n = 0", &[]), "ABAB CC");
    assert_eq!(word("axiom @mirror f @mirror F; n = 0", &[]), "@mirror f@mirrorF");
}

#[test]
fn a_range_is_cut_short_where_the_word_ends() {
    for script in ["axiom abc; a -> de; n = 1", "axiom abc; a > b -> de; n = 1"] {
        let slices = ["1..3", "..2", "3..", "2..99", "50..60", "2..2"].map(|range| word(script, &["--range", range]));
        assert_eq!(slices, ["eb", "de", "c", "bc", "", ""]);
    }
    Folder::with_script("axiom a").fails(2, &["expand", "a.lsys", "--range", "5..2"]);
}

#[test]
fn the_next_generation_is_the_same_individual_grown() {
    let script = "axiom A; A -> xA : 1; A -> yA : 1; A -> z(random())A : 1";
    let (young, old) = (word(script, &["-n", "30"]), word(script, &["-n", "40"]));
    assert!(old.starts_with(young.trim_end_matches('A')) && young.contains('x') && young.contains('y'));
}

#[test]
fn context_follows_branches() {
    let step = |axiom: &str, rule: &str| word(&format!("axiom {axiom}; {rule}; n = 1"), &[]);
    assert_eq!(step("ABC[DE][SG[HI[JK]L]MNO]", "BC < S > G[H]M -> X"), "ABC[DE][XG[HI[JK]L]MNO]");
    assert_eq!(step("SG[HI[JK]L]M", "S > G[HI[JK]L]M -> X"), "XG[HI[JK]L]M");
    assert_eq!(step("A[B]C", "B > C -> X"), "A[B]C");
    assert_eq!(step("A[B]C", "B < C -> X"), "A[B]C");
}

#[test]
fn a_fault_in_a_rule_gives_the_generation_and_the_module() {
    let said = Folder::with_script("axiom A(2, 7)\nA(x, y) -> A(x - 1, y/x)\nn = 5").fails(1, &["expand", "a.lsys"]);
    assert!(said.contains("a.lsys:2:21") && said.contains("generation 3, to the module A(0,3.5)"), "{said}");
}

/// What a seed draws is a promise to users. These may never change.
#[test]
fn seeded_figures_are_pinned() {
    let csv = |script: &str| Folder::with_script(script).ok(&["run", "a.lsys", "-f", "csv", "-o", "-"]).stdout;
    let figures = [
        word("axiom AAAAAAAA; A -> xA : 1; A -> yA : 2; n = 4; seed 3", &[]),
        word("axiom AAAA; A -> xA; A -> yA; x < A -> B(random(1, 2), normal(0, 1)); n = 3", &[]),
        word(
            "let r = random(); axiom A(r)B; decompose B -> C(random()); interpret A(x) -> D(x, random()); n = 1",
            &["--interpret"],
        ),
        csv("generator [0, 0.5 + random()*i, 1] : 1; generator [0, 0.25, 1] : 1; n = 2"),
        csv("refine a, b -> (a + b)/2 + normal(0, 1)*i; n = 2"),
        csv("shape [0, 1]; map z -> z/2 + random(); map z -> z/3; n = 2"),
        csv("map z -> z/2; map z -> (z + 1)/2; map z -> (z + i)/2; points 4"),
        csv("orbit z -> z + random(); points 4"),
    ];
    insta::assert_snapshot!(figures.join("\n"));
}
