// Boost.Graph's A* on its compressed sparse row graph. It resets only what the last query touched.
#pragma once
#include <boost/graph/astar_search.hpp>
#include <boost/graph/compressed_sparse_row_graph.hpp>

#include "rivals/edges.hpp"

template <size_t D> class BoostAStar {
public:
    BoostAStar(const Cloud<D> &over, const Edges &along)
        : cloud(over), edges(along), label(over.points.size(), Inf), key(label), parent(label.size()),
          colour(label.size()) {
        graph.m_forward.m_rowstart = edges.first;
        graph.m_forward.m_column = edges.head;
    }

    double run(Pair pair) {
        for (uint32_t v : touched)
            label[v] = key[v] = Inf, colour[v] = boost::white_color;
        touched.clear();
        uint32_t source = cloud.rank[pair.from], target = cloud.rank[pair.to];
        auto straight = [&](uint32_t v) { return apart(cloud.points[v], cloud.points[target]); };
        label[source] = 0;
        key[source] = straight(source);
        auto lengths = boost::make_iterator_property_map(edges.length.data(), get(boost::edge_index, graph));
        try {
            boost::astar_search_no_init(graph, source, straight, Visitor{{}, target, &touched}, parent.data(),
                                        key.data(), label.data(), lengths, colour.data(),
                                        get(boost::vertex_index, graph), std::less<double>(), std::plus<double>(), Inf,
                                        0.0);
        } catch (Arrived) {
            // This is Boost's way to stop at the target.
        }
        return label[target];
    }

private:
    using Graph = boost::compressed_sparse_row_graph<boost::directedS, boost::no_property, boost::no_property,
                                                     boost::no_property, uint32_t, size_t>;
    struct Arrived {};
    struct Visitor : boost::default_astar_visitor {
        uint32_t target;
        std::vector<uint32_t> *touched;
        void discover_vertex(uint32_t v, const Graph &) { touched->push_back(v); }
        void examine_vertex(uint32_t v, const Graph &) {
            if (v == target)
                throw Arrived{};
        }
    };

    const Cloud<D> &cloud;
    const Edges &edges;
    Graph graph;
    std::vector<double> label, key;
    std::vector<uint32_t> parent, touched;
    std::vector<boost::default_color_type> colour;
};
