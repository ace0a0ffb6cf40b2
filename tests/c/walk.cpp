// edsm::walk against a search of every walk, on random graphs with cycles and empty nodes.
#include "check.hpp"

#include <map>
#include <numeric>
#include <set>
#include <tuple>

struct Graph {
    std::vector<std::string> sequences;
    std::vector<std::vector<size_t>> successors;

    std::vector<size_t> nodes() const {
        std::vector<size_t> all(sequences.size());
        std::iota(all.begin(), all.end(), 0);
        return all;
    }
};

static Graph random_graph(uint64_t *seed) {
    Graph graph;
    size_t size = 1 + random_below(seed, 12), longest = random_below(seed, 2) ? 4 : 30;
    for (size_t node = 0; node < size; node++) {
        graph.sequences.push_back(random_string(seed, "AC", random_below(seed, longest)));
        graph.successors.emplace_back(random_below(seed, 4));
        for (size_t &next : graph.successors.back()) next = random_below(seed, size);
    }
    return graph;
}

static std::string spell(const Graph &graph, uint64_t *seed, size_t length) {
    std::string letters;
    for (size_t node = 0, steps = 0; letters.size() < length && steps < 999; steps++) {
        letters += graph.sequences[node];
        const auto &next = graph.successors[node];
        if (next.empty()) break;
        node = next[random_below(seed, next.size())];
    }
    return letters.empty() ? "A" : letters.substr(0, length);
}

// The nodes in which the pattern ends, each with its fewest mismatches.
static std::map<size_t, uint32_t> brute_force(const Graph &graph, const std::string &pattern,
                                              uint32_t allowed) {
    using Step = std::tuple<size_t, size_t, size_t, uint32_t>;
    std::vector<Step> stack;
    std::set<Step> seen;
    std::map<size_t, uint32_t> ends;
    for (size_t node : graph.nodes()) {
        for (size_t at = 0; at < graph.sequences[node].size(); at++)
            stack.push_back({node, at, 0, 0});
    }
    while (!stack.empty()) {
        Step step = stack.back();
        stack.pop_back();
        auto [node, at, done, mismatches] = step;
        if (mismatches > allowed || !seen.insert(step).second) continue;
        if (done == pattern.size()) {
            uint32_t &fewest = ends.emplace(node, mismatches).first->second;
            fewest = std::min(fewest, mismatches);
        } else if (at == graph.sequences[node].size()) {
            for (size_t next : graph.successors[node]) stack.push_back({next, 0, done, mismatches});
        } else {
            bool differs = graph.sequences[node][at] != pattern[done];
            stack.push_back({node, at + 1, done + 1, mismatches + differs});
        }
    }
    return ends;
}

static size_t one_pattern_agrees(uint64_t seed) {
    Graph graph = random_graph(&seed);
    std::string pattern = spell(graph, &seed, 1 + random_below(&seed, seed % 2 ? 12 : 150));
    auto ends = edsm::walk(
        edsm::Matcher(pattern), graph.nodes(), [&](size_t node) { return graph.sequences[node]; },
        [&](size_t node) { return graph.successors[node]; });
    std::sort(ends.begin(), ends.end());
    std::vector<size_t> expected;
    for (auto end : brute_force(graph, pattern, 0)) expected.push_back(end.first);
    CHECK(ends == expected);
    return ends.size();
}

static size_t a_set_with_mismatches_agrees(uint64_t seed) {
    Graph graph = random_graph(&seed);
    edsm::PatternOptions options;
    options.flags = EDSM_FORWARD_ONLY;
    options.mismatches = seed % 3;
    std::vector<std::string> patterns;
    std::set<std::tuple<size_t, size_t, uint32_t>> expected, found;
    for (size_t longest : {5, 20, 90}) {
        patterns.push_back(spell(graph, &seed, 1 + random_below(&seed, longest)) + "AC");
        for (auto [node, mismatches] :
             brute_force(graph, patterns.back(), uint32_t(options.mismatches)))
            expected.emplace(node, patterns.size() - 1, mismatches);
    }
    auto ends = edsm::walk(
        edsm::Stream(edsm::Patterns(patterns, options)), graph.nodes(),
        [&](size_t node) { return graph.sequences[node]; },
        [&](size_t node) { return graph.successors[node]; });
    for (auto [node, match] : ends) found.emplace(node, match.pattern, match.mismatches);
    CHECK(found == expected && ends.size() == found.size());
    return ends.size();
}

static void a_long_chain_is_found_from_its_first_node(int length) {
    auto ends = edsm::walk(
        edsm::Matcher("AAAAAAAAAC"), std::vector{0},
        [&](int node) { return node == length ? "C" : "A"; },
        [&](int node, auto visit) {
            if (node < length) visit(node + 1);
        });
    CHECK(ends == std::vector{length});
}

int main() {
    size_t ends = 0;
    for (uint64_t seed = 0; seed < 400; seed++) ends += one_pattern_agrees(seed);
    CHECK(ends > 400);
    ends = 0;
    for (uint64_t seed = 0; seed < 150; seed++) ends += a_set_with_mismatches_agrees(seed);
    CHECK(ends > 400);
    a_long_chain_is_found_from_its_first_node(300000);
}
