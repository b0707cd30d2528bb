// Writes a graph into OMPL's PlannerData. Include <fastoracle/ompl.hpp>, not this file.
#ifndef FASTORACLE_OMPL_DATA_HPP
#define FASTORACLE_OMPL_DATA_HPP

#include "axes.hpp"

#include <ompl/base/PlannerData.h>

#include <deque>
#include <map>

namespace fastoracle::planning {

// PlannerData tells vertices apart by the addresses of their states, and the planner keeps no states. So this matches
// them by their numbers, and adds only what an earlier call has not.
class DataWriter {
public:
    DataWriter(const Axes &axes, ompl::base::StateSpacePtr space, ompl::base::PlannerData &data)
        : axes_(axes), space_(std::move(space)), data_(data) {
        for (unsigned index = 0; index < data.numVertices(); index++)
            indices_.emplace(axes.point_of(*space_, data.getVertex(index).getState()), index);
    }

    unsigned add_vertex(const Point &point) {
        auto [entry, is_new] = indices_.emplace(point, 0);
        if (is_new)
            entry->second = data_.addVertex(states_.emplace_back(space_).set(point.data()));
        return entry->second;
    }

    void add_start(const Point &point) { data_.markStartState(data_.getVertex(add_vertex(point)).getState()); }
    void add_goal(const Point &point) { data_.markGoalState(data_.getVertex(add_vertex(point)).getState()); }

    void add_edge(const Point &from, const Point &to) {
        unsigned tail = add_vertex(from), head = add_vertex(to);
        if (tail != head && !data_.edgeExists(tail, head))
            data_.addEdge(tail, head, ompl::base::PlannerDataEdge(), ompl::base::Cost(axes_.distance(from, to)));
    }

    // Call it last: the data then has its own copies of the states.
    void finish() { data_.decoupleFromPlanner(); }

private:
    const Axes &axes_;
    ompl::base::StateSpacePtr space_;
    ompl::base::PlannerData &data_;
    std::map<Point, unsigned> indices_;
    std::deque<StateRow> states_;
};

} // namespace fastoracle::planning

#endif
