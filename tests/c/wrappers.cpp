// edsm::Matcher and edsm::State.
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

int main() {
    CHECK(edsm::version() == PROJECT_VERSION);
    segments_come_in_any_form();
    states_are_values();
    copies_are_independent();
    statuses_become_exceptions();
}
