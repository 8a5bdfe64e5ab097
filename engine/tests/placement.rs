//! The system graph: where monitors can be placed, and how messages find their way.

mod support;

use horae_engine::Id;
use horae_engine::algorithms::Deployment;
use horae_engine::analysis::{Assignment, Cheapest, Compatibility, Coverage, Demands, attempts};
use horae_engine::formats::read_scenario;
use horae_engine::logic::Verdict::True;
use horae_engine::model::{ComponentId, Link, MonitorId, Round, Routes, Settings, System, Topology};
use horae_engine::simulation::run;
use horae_engine::synthesis::Library;
use proptest::prelude::*;
use support::{decentralized, deploy, formula, network, playback, report, seeded, system, trace};

fn linked(system: System, links: &[(usize, usize, u32)]) -> System {
    let link = |&(from, to, delay)| Link { from: ComponentId::new(from), to: ComponentId::new(to), delay: Some(delay) };
    system.with_links(Some(links.iter().map(link).collect())).unwrap()
}

fn shaped(components: &str, topology: Topology) -> System {
    system(components).with_links(topology.links(&system(components))).unwrap()
}

fn bare(count: usize) -> System {
    System::new((0..count).map(|id| (format!("c{id}"), Vec::<String>::new()))).unwrap()
}

fn demands(fixed: Vec<Option<usize>>, channels: impl IntoIterator<Item = (usize, usize)>) -> Demands {
    let mut demands = Demands::default();
    demands.names = (0..fixed.len()).map(|id| format!("m{id}")).collect();
    demands.fixed = fixed.into_iter().map(|place| place.map(ComponentId::new)).collect();
    demands.channels = channels.into_iter().map(|(from, to)| (MonitorId::new(from), MonitorId::new(to))).collect();
    demands
}

#[test]
fn the_papers_example_places_m1_on_c2_or_c3() {
    let scenario = read_scenario(include_bytes!("../../examples/compatibility.toml").as_slice()).unwrap();
    let (demands, routes) =
        (Demands::of(&network(&scenario.system, &scenario.specification)), Routes::new(&scenario.system, 1));
    let found = Compatibility::of(&demands, &routes);
    assert_eq!(found.assignments, [[0, 2, 2], [0, 3, 2]].map(|places| places.map(ComponentId::new)));
    let cheapest = Cheapest::of(&demands, &routes, &found).unwrap();
    assert_eq!((&cheapest.assignment, cheapest.cost, cheapest.proved), (&found.assignments[0], 2, true));

    let tried =
        attempts(&demands, &routes).map(|it| (it.places[1].map(Id::index), it.obstacle.map(|it| it.sender.index())));
    assert_eq!(tried.collect::<Vec<_>>(), [(None, None), (Some(0), Some(2)), (Some(1), Some(2)), (Some(2), None)]);
}

#[test]
fn verdicts_flow_against_references() {
    let compatible = |link| {
        let system = linked(system("a | b"), &[link]);
        let demands = Demands::of(&network(&system, &decentralized("root = a & m1; m1 = b")));
        Compatibility::of(&demands, &Routes::new(&system, 1)).is_compatible()
    };
    assert_eq!([compatible((1, 0, 1)), compatible((0, 1, 1))], [Some(true), Some(false)]);
}

#[test]
fn a_formula_asks_for_every_channel_that_orchestration_uses() {
    let (system, specification) = (linked(system("a | b"), &[]), formula("F a").into());
    let demands = Demands::of(&network(&system, &specification));
    assert_eq!(Compatibility::of(&demands, &Routes::new(&system, 1)).is_compatible(), Some(false));
    let orch = Settings::for_algorithm("orch");
    assert!(Deployment::new(&system, &specification, &orch, &mut Library::default()).is_err());
}

#[test]
fn thirty_free_monitors_on_thirty_components_get_an_answer() {
    let line: Vec<_> = (1..30).map(|to| (to - 1, to, 1)).collect();
    let routes = Routes::new(&linked(bare(30), &line), 1);
    let chain = |first, last| {
        let fixed = [Some(first)].into_iter().chain([None; 30]).chain([Some(last)]).collect();
        demands(fixed, (0..31).map(|from| (from, from + 1)))
    };
    let backwards = Compatibility::of(&chain(20, 10), &routes);
    assert_eq!((backwards.is_compatible(), backwards.obstacles.len()), (Some(false), 1));
    let forwards = Compatibility::of(&chain(3, 27), &routes);
    assert_eq!((forwards.coverage, forwards.assignments.len()), (Coverage::MoreExist, 1000));
    let cheapest = Cheapest::of(&chain(3, 27), &routes, &forwards).unwrap();
    assert_eq!((cheapest.cost, cheapest.proved), (24, true));
}

#[test]
fn a_long_chain_of_monitors_is_placed_on_every_topology() {
    for topology in Topology::ALL {
        let system = bare(64).with_links(topology.links(&bare(64))).unwrap();
        let routes = Routes::new(&system, 1);
        let fixed = [Some(9)].into_iter().chain([None; 398]).chain([Some(40)]).collect();
        let chain = demands(fixed, (1..400).map(|to| (to - 1, to)));
        let cheapest = Cheapest::of(&chain, &routes, &Compatibility::of(&chain, &routes)).unwrap();
        let direct = routes.delay(ComponentId::new(9), ComponentId::new(40)).unwrap();
        assert_eq!((cheapest.cost, cheapest.proved), (direct.into(), true));
        assert_eq!(chain.missing_links(&routes, &[]), []);
    }
}

#[test]
fn choreography_deploys_a_long_chain_of_free_monitors() {
    let monitors: String = (1..400).map(|child| format!("m{} = m{child}; ", child - 1)).collect();
    let system = System::new((0..64).map(|id| (format!("c{id}"), [format!("p{id}")]))).unwrap();
    let (specification, chor) = (decentralized(&format!("{monitors}m399 = p7")), Settings::for_algorithm("chor"));
    let deployment = Deployment::new(&system, &specification, &chor, &mut Library::default()).unwrap();
    assert_eq!(run(&std::rc::Rc::new(deployment), &trace(&system, &"1".repeat(64))).verdict, True);
}

#[test]
fn a_search_that_passes_its_limit_is_no_dearer_than_one_host_for_all() {
    // Each free monitor hears from a fixed one and from the two before it, so there are many loops.
    let fixed = [None; 200].into_iter().chain((0..200).map(|id| Some(id * 27 % 64))).collect();
    let channels = (2..200).flat_map(|to| [(to - 1, to), (to - 2, to), (200 + to, to)]);
    let (mesh, system) = (demands(fixed, channels), bare(64).with_links(Topology::Ring.links(&bare(64))).unwrap());
    let routes = Routes::new(&system, 1);
    let cheapest = Cheapest::of(&mesh, &routes, &Compatibility::of(&mesh, &routes)).unwrap();
    let all_on = |host| mesh.cost(&routes, &mesh.fixed.iter().map(|it| it.unwrap_or(host)).collect::<Vec<_>>());
    assert!(!cheapest.proved && routes.components().all(|host| Some(cheapest.cost) <= all_on(host)));
    assert_eq!(mesh.cost(&routes, &cheapest.assignment), Some(cheapest.cost));
}

#[test]
fn messages_go_hop_by_hop_along_the_quickest_route() {
    let system = linked(system("a | b | c"), &[(2, 0, 9), (2, 1, 2), (1, 0, 3)]);
    let playback = playback(deploy(&system, "c", &Settings::for_algorithm("orch")), trace(&system, "001"));
    assert_eq!(report(playback.outcome().unwrap()), (True, Some(6)));
    let from_c = playback.transmissions(Round(0)..=Round(6)).into_iter().filter(|it| it.message.from.index() == 2);
    let hops: Vec<_> = from_c.map(|it| (it.from.index(), it.to.index(), it.departs.0, it.arrives.0)).collect();
    assert_eq!(hops, [(2, 1, 1, 3), (1, 0, 3, 6)]);
}

#[test]
fn orchestration_suits_a_star_and_round_robin_a_ring() {
    let messages = |name, topology| {
        let system = shaped("a | b | c | d | e", topology);
        let deployment = deploy(&system, "G(a | b | c | d | e)", &Settings::for_algorithm(name));
        run(&deployment, &trace(&system, &"00001 ".repeat(200))).metrics.messages_per_round.round()
    };
    assert_eq!([Topology::Star, Topology::Ring, Topology::OneWayRing].map(|it| messages("orch", it)), [4.0, 6.0, 10.0]);
    assert_eq!(messages("migrr", Topology::OneWayRing), 1.0);
}

#[test]
fn an_algorithm_that_the_links_cannot_carry_is_refused() {
    let system = linked(system("a | b"), &[(1, 0, 1)]);
    let deploy = |name, text| {
        let settings = Settings::for_algorithm(name);
        Deployment::new(&system, &formula(text).into(), &settings, &mut Library::default())
            .err()
            .map(|it| it.to_string())
    };
    assert_eq!([deploy("orch", "a U b"), deploy("chor", "a U b"), deploy("migr", "F b")], [None, None, None]);
    assert!(deploy("migr", "a U b").unwrap().starts_with("Migration cannot be deployed: m0 on A must reach m1 on B"));
    assert!(deploy("chor", "b U (b & a)").unwrap().contains("a link from A to B"));
}

#[test]
fn no_kill_is_sent_where_no_link_leads_back() {
    let system = linked(system("a | b"), &[(1, 0, 1)]);
    let playback = playback(deploy(&system, "a & b", &Settings::for_algorithm("chor")), trace(&system, "11"));
    assert_eq!((report(playback.outcome().unwrap()), playback.frame(Round(2)).in_flight.len()), ((True, Some(2)), 0));
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_searches_agree_with_trying_every_assignment(
        links in prop::collection::vec((0..4usize, 0..4usize, 1..4u32), 0..8),
        fixed in prop::collection::vec(prop::option::weighted(0.4, 0..4usize), 5),
        channels in prop::collection::btree_set((0..5usize, 0..5usize), 0..9),
    ) {
        let demands = demands(fixed, channels.into_iter().filter(|(from, to)| from != to));
        let routes = Routes::new(&linked(bare(4), &links), 1);
        let all = (0..1 << 10).map(|bits: usize| (0..5).rev().map(|at| ComponentId::new(bits >> (2 * at) & 3)).collect());
        let keeps_fixed = |places: &Assignment| places.iter().zip(&demands.fixed).all(|(&it, fixed)| fixed.unwrap_or(it) == it);
        let expected: Vec<_> = all.filter(keeps_fixed).filter(|places| demands.cost(&routes, places).is_some()).collect();

        let found = Compatibility::of(&demands, &routes);
        if expected.len() <= 1000 {
            prop_assert_eq!(&found.assignments, &expected);
        }
        let first = attempts(&demands, &routes).find(|attempt| attempt.is_solution());
        prop_assert_eq!(first.map(|it| it.places.into_iter().flatten().collect()), expected.first().cloned());

        // From the dearest, so that the search has work to do.
        let mut dearest = found.clone();
        dearest.assignments = expected.iter().max_by_key(|it| demands.cost(&routes, it)).cloned().into_iter().collect();
        let least = expected.iter().filter_map(|places| demands.cost(&routes, places)).min();
        prop_assert_eq!(Cheapest::of(&demands, &routes, &dearest).map(|it| (it.cost, it.proved)), least.map(|it| (it, true)));

        let mended = found.obstacles.iter().map(|it| (it.from.index(), it.to.index(), 1)).chain(links).collect::<Vec<_>>();
        prop_assert_eq!(Compatibility::of(&demands, &Routes::new(&linked(bare(4), &mended), 1)).is_compatible(), Some(true));
    }
}
