//! `covercert draw`, and the plot of `covercert sweep`.

use roxmltree::Document;

use crate::support::{COVERCERT, Scratch};

fn texts(svg: &str) -> Vec<String> {
    let document = Document::parse(svg).unwrap();
    assert!(!svg.contains("NaN") && !svg.contains("inf"));
    document
        .descendants()
        .filter(|node| node.is_text())
        .map(|node| node.text().unwrap().trim().to_owned())
        .collect()
}

#[test]
fn names_stay_text_in_a_drawing() {
    let (scratch, name) = (Scratch::new(), r#"</text><script>"\&"#);
    let graph = serde_json::json!({"nodes": [{"id": name}, {"id": "b\u{1}"}], "links": [{"source": name, "target": "b\u{1}"}]});
    scratch.write("graph.json", graph.to_string());
    scratch.covercert("solve graph.json -r 1 -o cert.json").exits(0);
    assert!(texts(&scratch.covercert("draw cert.json").exits(0).stdout).contains(&name.into()));
}

#[test]
fn a_map_is_drawn_at_its_own_coordinates() {
    let scratch = Scratch::new();
    scratch.write("room.map", "type octile\nheight 2\nwidth 3\nmap\n...\n@@.\n");
    scratch.covercert("domination room.map -o cert.json").exits(0);
    scratch.covercert("draw cert.json -o room.svg").exits(0);
    let svg = scratch.read("room.svg");
    let document = Document::parse(&svg).unwrap();
    let at = |name: &str| {
        let title = document
            .descendants()
            .find(|node| node.has_tag_name("title") && node.text().unwrap().starts_with(name));
        ["cx", "cy"].map(|axis| {
            title.unwrap().parent().unwrap().attribute(axis).unwrap().parse::<f64>().unwrap()
        })
    };
    let (origin, corner, below) = (at("0,0"), at("2,0"), at("2,1"));
    assert_eq!((origin[1], corner[0]), (corner[1], below[0]));
    assert_eq!(corner[0] - origin[0], 2.0 * (below[1] - corner[1]));
}

#[test]
fn every_shape_of_graph_can_be_drawn() {
    let scratch = Scratch::new();
    for graph in [
        "path:1",
        "path:5",
        "kneser:5,3",
        "kneser:6,3",
        "hypercube:3",
        "binary-tree:3",
        "random-tree:30,1",
    ] {
        scratch.covercert(&format!("solve {graph} -r 2 -o cert.json")).exits(0);
        let texts = texts(&scratch.covercert("draw cert.json").exits(0).stdout);
        assert!(texts.iter().any(|text| text.starts_with("Certified optimum")), "{graph}");
    }
}

#[test]
fn a_plot_shows_an_open_gap_as_a_band() {
    let (scratch, title) = (Scratch::new(), "a < b & \"c\"");
    let sweep = [
        "sweep",
        "petersen:7,2",
        "-r",
        "1..3",
        "--model",
        "hom,het",
        "--time-limit",
        "0",
        "--svg",
        "plot.svg",
        "--title",
        title,
    ];
    scratch.run(COVERCERT, &sweep, b"").exits(3);
    let svg = scratch.read("plot.svg");
    assert!(svg.contains("<polygon"));
    assert!(
        [title, "Heterogeneous (band: open gap)"]
            .iter()
            .all(|text| texts(&svg).contains(&(*text).into()))
    );
}
