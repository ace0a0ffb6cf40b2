// The classes of edsm.hpp.
#include "check.hpp"

#include <set>

using edsm::Matcher;
using edsm::State;

// A range whose strings exist only while they are looked at.
struct Repeats {
    struct Iterator {
        size_t count;
        std::string operator*() const { return std::string(count, 'A'); }
        void operator++() { count++; }
        bool operator!=(const Iterator &other) const { return count != other.count; }
    };
    Iterator begin() const { return {40}; }
    Iterator end() const { return {43}; }
};

static void segments_come_in_any_form() {
    Matcher matcher("GTAT");
    const char *array[] = {"G", "T"};
    CHECK(!matcher.feed("ATGTA"));
    CHECK(matcher.feed({"A", "T"}));
    CHECK(!matcher.feed(std::string("C")));
    CHECK(!matcher.feed(array));
    CHECK(!matcher.feed({"CG"}));
    CHECK(matcher.feed(std::vector<std::string_view>{"TA", "TATA", {}}));
    CHECK(matcher.feed(std::set<std::string>{"TATGC", "TTTTA"}));

    Matcher long_one("C" + std::string(70, 'A'));
    long_one.feed("C");
    long_one.feed(Repeats());
    CHECK(long_one.state() == State{41, 42, 43});
}

static void states_are_values() {
    State state{3, 130};
    CHECK(state.contains(130) && !state.contains(0) && !state.contains(4) && !state.contains(999));
    CHECK(!state.merge({3}) && state.merge({1, 200}) && !state.merge(state));
    CHECK(state == State{1, 3, 130, 200} && state != State{1, 3} && State().empty());

    Matcher matcher(std::string(200, 'A'));
    matcher.set_state(state);
    CHECK(matcher.state() == state);
    matcher.reset();
    CHECK(matcher.state() == State());
}

static void copies_are_independent() {
    Matcher left("ababbababab"), right("x");
    left.feed("ab");
    right = left;
    right.feed("abba");
    Matcher joined = std::move(right);
    joined.merge(left);
    CHECK(left.state() == State{2} && joined.state() == State{1, 2, 6});

    left.set_engine(edsm::Engine::bit_parallel);
    CHECK(left.solve({2, 6}, {"", "ab", "abb", "ba", "baba"}) == State{2, 4, 5, 6, 8, 10});
    CHECK(left.counter("bit_parallel_strings") > 0);
}

static void statuses_become_exceptions() {
    THROWS(Matcher(""), EDSM_ERROR_EMPTY_PATTERN);
    THROWS(State{0}, EDSM_ERROR_INVALID_ARGUMENT);
    Matcher matcher("GTAT");
    matcher.feed("GT");
    THROWS(matcher.feed(std::vector<std::string>()), EDSM_ERROR_EMPTY_SET);
    THROWS(matcher.set_state({500}), EDSM_ERROR_PREFIX_PAST_END);
    THROWS(matcher.merge(Matcher("A")), EDSM_ERROR_INVALID_ARGUMENT);
    CHECK(matcher.state() == State{2});
}

static void streams_are_values() {
    edsm::Patterns patterns({"GGATT", "TTTT"});
    CHECK(patterns.size() == 2 && patterns.name(0) == "GGATT" && patterns.letters(1) == "TTTT");
    edsm::Stream left(patterns), right = left;
    CHECK(left.feed("gga").empty() && right.feed({"CAA", "C"}).empty() && left != right);
    CHECK(left.merge(right) && !left.merge(right));
    auto matches = left.feed(std::vector<std::string>{"TT", "AA"});
    CHECK(matches.size() == 2 && matches[0].pattern == 0 &&
          matches[1].strand == EDSM_STRAND_REVERSE);
    left.reset();
    CHECK(left == edsm::Stream(patterns));
    THROWS(edsm::Patterns({"PEPTIDE"}), EDSM_ERROR_INVALID_PATTERN);
    THROWS(edsm::Patterns::read("no such file"), EDSM_ERROR_IO);
}

static void a_callback_stops_a_search_by_returning_or_throwing() {
    const edsm::Text text("tests/data/chr20-sample.fa.gz");
    const edsm::Patterns patterns({"ACGT"});
    CHECK(text.format() == EDSM_FORMAT_FASTA && text.warnings().empty() && text.notes().empty());
    for (size_t threads : {1, 3}) {
        int hits = 0;
        text.search(patterns, [&](const edsm::Hit &) { return ++hits < 3; }, threads);
        CHECK(hits == 3);
        try {
            text.search(patterns, [&](const edsm::Hit &) { throw ++hits; }, threads);
            CHECK(false);
        } catch (int thrown) {
            CHECK(thrown == 4 && hits == 4);
        }
        text.search(
            patterns, [&](auto &hit) { hits += edsm::view(hit.name) == "sample"; }, threads);
        CHECK(hits > 10);
    }
}

int main() {
    CHECK(edsm::version() == PROJECT_VERSION);
    segments_come_in_any_form();
    states_are_values();
    copies_are_independent();
    statuses_become_exceptions();
    streams_are_values();
    a_callback_stops_a_search_by_returning_or_throwing();
}
