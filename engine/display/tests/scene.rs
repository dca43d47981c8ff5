//! What a scene settles for all backends.

#![cfg(test)]

use jopan_display::kurbo::{Affine, Line, Rect, Shape, Size};
use jopan_display::scene::{self, Op, Scene};
use jopan_display::{Group, Item, Link, Page, Path, Rgba, Stroke, Target};
use jopan_model::{Limit, LimitExceeded, Limits};

fn page(items: Vec<Item>) -> Page {
    Page { size: Size::new(100.0, 100.0), items }
}

fn line(from: (f64, f64), to: (f64, f64), dashes: &[f64]) -> Item {
    let stroke = Stroke { dashes: dashes.to_vec(), ..Stroke::new(Rgba::BLACK, 1.0) };
    Path::stroked(Line::new(from, to).to_path(0.1), stroke).into()
}

fn lines(items: Vec<Item>) -> Vec<scene::Line> {
    let page = page(items);
    let ops = Scene::new(&page, &Limits::default()).unwrap().ops;
    ops.into_iter().filter_map(|op| if let Op::Line(line) = op { Some(line) } else { None }).collect()
}

#[test]
fn what_has_no_place_on_the_paper_is_left_out() {
    let squashed = Group::new(vec![line((0.0, 0.0), (9.0, 9.0), &[])]).transformed(Affine::scale(0.0));
    let items =
        vec![line((f64::NAN, 0.0), (9.0, 9.0), &[]), line((500.0, 0.0), (600.0, 9.0), &[]), squashed.into()];
    assert!(lines(items).is_empty());
}

#[test]
fn a_line_to_a_far_point_keeps_its_slope() {
    let [line] = &lines(vec![line((0.0, 0.0), (2e30, 1e30), &[])])[..] else { panic!("not one line") };
    let first = line.outline.segments().next().unwrap().bounding_box();
    assert!((first.width() / first.height() - 2.0).abs() < 1e-9);
    assert!(line.bounds().width() < 10_000.0);
}

#[test]
fn dashes_too_fine_to_draw_become_a_paler_line() {
    let drawn =
        lines(vec![line((0.0, 5.0), (90.0, 5.0), &[1e-9, 3e-9]), line((0.0, 5.0), (90.0, 5.0), &[2.0])]);
    assert_eq!((drawn[0].stroke.dashes.len(), drawn[0].stroke.color.alpha), (0, 64));
    assert_eq!(drawn[1].stroke.dashes, [2.0, 2.0]);
}

#[test]
fn only_an_uneven_scale_distorts_the_pen() {
    let scaled =
        |transform| Group::new(vec![line((0.0, 0.0), (9.0, 9.0), &[])]).transformed(transform).into();
    let drawn =
        lines(vec![scaled(Affine::rotate(0.2).then_scale(3.0)), scaled(Affine::scale_non_uniform(4.0, 1.0))]);
    assert!(drawn[0].distortion.is_none() && (drawn[0].stroke.width - 3.0).abs() < 1e-9);
    assert_eq!(
        (drawn[1].distortion, drawn[1].stroke.width),
        (Some(Affine::scale_non_uniform(2.0, 0.5)), 2.0)
    );
}

#[test]
fn groups_may_not_nest_without_end() {
    let page = page((0..1000).fold(Vec::new(), |items, _| vec![Group::new(items).into()]));
    let error = Scene::new(&page, &Limits::default()).unwrap_err();
    assert!(matches!(error, LimitExceeded::Amount { limit: Limit::Nesting, .. }));
}

#[test]
fn only_web_and_mail_addresses_become_links() {
    let addresses = ["javascript:alert(1)", "file:///a", "HTTPS://example.org/가 \"", "mailto:a@example.org"];
    let link =
        |address: &str| Link { area: Rect::new(0.0, 0.0, 9.0, 9.0), target: Target::Address(address.into()) };
    let page = page(addresses.map(|address| Item::Link(link(address).into())).into());
    let kept: Vec<_> = (Scene::new(&page, &Limits::default()).unwrap().ops.into_iter())
        .filter_map(|op| if let Op::Link(_, Target::Address(address)) = op { Some(address) } else { None })
        .collect();
    assert_eq!(kept, ["HTTPS://example.org/%EA%B0%80%20%22", "mailto:a@example.org"]);
}
