import networkx
import pytest

from sbml_wrdef1.algebra.graph import connected_components, strong_components


def as_sets(components):
    return sorted(map(sorted, components))


def test_components_equal_those_of_networkx():
    for seed in range(200):
        graph = networkx.gnm_random_graph(12, seed % 25, seed=seed, directed=True)
        assert as_sets(strong_components(graph.succ)) == as_sets(
            networkx.strongly_connected_components(graph)
        )
        linked = networkx.Graph(graph.edges)
        assert as_sets(connected_components(graph.edges)) == as_sets(
            networkx.connected_components(linked)
        )


@pytest.mark.slow
def test_a_long_cycle_needs_no_recursion():
    assert len(strong_components({i: [(i + 1) % 50_000] for i in range(50_000)})) == 1
