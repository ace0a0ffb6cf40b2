// Searches a variation graph that has a nested bubble, an inversion and a loop.
//
//            .-> 3 -.                  .-> 7 --.       .--.
//     .-> 2 -+      +-.                |       |       v  |
//  1 -+      '-> 4 -' +------> 6 ------+       +-> 8 -> 9 -+-> 10
//     '-> 5 ----------'                '-> 7' -'
//
// The graph offers what libhandlegraph's does: oriented handles, get_sequence and follow_edges.
#include <edsm.hpp>

#include <iostream>
#include <map>
#include <string>
#include <vector>

// A node's number, negative when the node is read in reverse.
using Handle = int;

class Graph {
  public:
    void create_handle(Handle node, const std::string &sequence) {
        sequences_[node] = sequence;
        std::string &reverse = sequences_[-node];
        for (auto base = sequence.rbegin(); base != sequence.rend(); ++base)
            reverse += "TGCA"[std::string_view("ACGT").find(*base)];
    }

    void create_edge(Handle from, Handle to) {
        edges_.emplace(from, to);
        edges_.emplace(-to, -from);
    }

    const std::string &get_sequence(Handle handle) const { return sequences_.at(handle); }

    template <class Visit> void follow_edges(Handle handle, const Visit &visit) const {
        auto [edge, end] = edges_.equal_range(handle);
        for (; edge != end; ++edge) visit(edge->second);
    }

    std::vector<Handle> handles() const {
        std::vector<Handle> all;
        for (const auto &entry : sequences_) all.push_back(entry.first);
        return all;
    }

  private:
    std::map<Handle, std::string> sequences_;
    std::multimap<Handle, Handle> edges_;
};

static void search(const Graph &graph, const char *story, const char *pattern) {
    std::vector<Handle> ends = edsm::walk(
        edsm::Matcher(pattern), graph.handles(),
        [&](Handle handle) -> const std::string & { return graph.get_sequence(handle); },
        [&](Handle handle, const auto &visit) { graph.follow_edges(handle, visit); });

    std::cout << story << ": " << pattern << " ends" << (ends.empty() ? " nowhere" : " in");
    for (Handle end : ends) std::cout << (end > 0 ? " >" : " <") << std::abs(end);
    std::cout << '\n';
}

int main() try {
    Graph graph;
    Handle node = 0;
    for (auto sequence : {"TTAC", "GT", "A", "TG", "CC", "CA", "AAGG", "GA", "TC", "GGA"})
        graph.create_handle(++node, sequence);
    const Handle edges[][2] = {{1, 2}, {2, 3},  {2, 4}, {3, 6},  {4, 6}, {1, 5}, {5, 6},
                               {6, 7}, {6, -7}, {7, 8}, {-7, 8}, {8, 9}, {9, 9}, {9, 10}};
    for (auto [from, to] : edges) graph.create_edge(from, to);

    search(graph, "through the nested bubble", "ACGTTGCA");
    search(graph, "through the inversion", "CACCTTGA");
    search(graph, "three times round the loop", "GATCTCTCGG");
    search(graph, "on no path", "ACGTTTCA");
} catch (const edsm::Error &error) {
    std::cerr << error.what() << '\n';
    return 1;
}
