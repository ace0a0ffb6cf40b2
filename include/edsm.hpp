// libedsm for C++17: owning handles, exceptions for statuses, and a walk over any graph.
// It is header-only, and edsm.h says what each call means. MIT licence.
//
// A "range of strings" is anything iterable whose items convert to std::string_view. An object
// that has been moved from may only be assigned to or destroyed.
#ifndef EDSM_HPP
#define EDSM_HPP

#include "edsm.h"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <exception>
#include <initializer_list>
#include <iterator>
#include <list>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <unordered_map>
#include <utility>
#include <vector>

namespace edsm {

// A failed call, which has changed nothing. what() is the detailed message.
class Error : public std::runtime_error {
  public:
    Error(edsm_status status, const char *detail) : std::runtime_error(detail), status_(status) {}
    edsm_status status() const noexcept { return status_; }

  private:
    edsm_status status_;
};

inline std::string_view version() noexcept { return edsm_version(); }

namespace detail {

inline void check(edsm_status status) {
    if (status != EDSM_OK) throw Error(status, edsm_last_error());
}

template <class T, void (*Free)(T *)> struct Deleter {
    void operator()(T *handle) const noexcept { Free(handle); }
};
template <class T, void (*Free)(T *)> using Owned = std::unique_ptr<T, Deleter<T, Free>>;

// Calls a C function whose last argument receives a new handle.
template <class T, class Function, class... Arguments>
T *create(Function function, Arguments... arguments) {
    T *handle = nullptr;
    check(function(arguments..., &handle));
    return handle;
}

template <class Range>
using IfRange = std::enable_if_t<!std::is_convertible_v<const Range &, std::string_view>>;

// A range of strings as the C functions take it. Its room is kept from call to call.
class Strings {
  public:
    template <class Range> void assign(const Range &range) {
        starts_.clear();
        lengths_.clear();
        copies_.clear();
        for (auto &&item : range) {
            std::string_view string = item;
            // A string that the range makes on the fly is gone after this iteration.
            if constexpr (!outlives_iteration<Range>) string = copies_.emplace_back(string);
            starts_.push_back(string.data());
            lengths_.push_back(string.size());
        }
    }

    const char *const *starts() const noexcept { return starts_.data(); }
    const std::size_t *lengths() const noexcept { return lengths_.data(); }
    std::size_t count() const noexcept { return starts_.size(); }

  private:
    template <class Range> using Iterator = decltype(std::begin(std::declval<const Range &>()));
    template <class It, class = void> struct Multipass : std::false_type {};
    template <class It>
    struct Multipass<It, std::void_t<typename std::iterator_traits<It>::iterator_category>>
        : std::is_base_of<std::forward_iterator_tag,
                          typename std::iterator_traits<It>::iterator_category> {};
    template <class Range>
    static constexpr bool outlives_iteration =
        Multipass<Iterator<Range>>::value &&
        std::is_lvalue_reference_v<decltype(*std::declval<Iterator<Range>>())>;

    std::vector<const char *> starts_;
    std::vector<std::size_t> lengths_;
    std::list<std::string> copies_;
};

} // namespace detail

enum class Engine : std::int32_t {
    automatic = EDSM_ENGINE_AUTO,
    bit_parallel = EDSM_ENGINE_BIT_PARALLEL,
    occurrences = EDSM_ENGINE_OCCURRENCES,
    matrix = EDSM_ENGINE_MATRIX,
};

// A set of active prefixes, as a value. Its size follows its longest prefix, not the pattern.
class State {
  public:
    State() = default;
    State(std::initializer_list<std::size_t> lengths) {
        for (std::size_t length : lengths) insert(length);
    }

    void insert(std::size_t length) {
        if (length == 0) throw Error(EDSM_ERROR_INVALID_ARGUMENT, "prefixes start at length 1");
        words_.resize(std::max(words_.size(), (length - 1) / 64 + 1));
        words_[(length - 1) / 64] |= std::uint64_t{1} << (length - 1) % 64;
    }

    bool contains(std::size_t length) const noexcept {
        std::size_t bit = length - 1;
        return bit / 64 < words_.size() && (words_[bit / 64] >> bit % 64 & 1) != 0;
    }

    bool empty() const noexcept { return words_.empty(); }

    // Adds the prefixes of `other`, as where two paths join, and says whether any was new.
    bool merge(const State &other) {
        words_.resize(std::max(words_.size(), other.words_.size()));
        std::uint64_t added = 0;
        for (std::size_t i = 0; i < other.words_.size(); i++) {
            added |= other.words_[i] & ~words_[i];
            words_[i] |= other.words_[i];
        }
        return added != 0;
    }

    friend bool operator==(const State &a, const State &b) { return a.words_ == b.words_; }
    friend bool operator!=(const State &a, const State &b) { return !(a == b); }

  private:
    friend class Matcher;

    static State from_words(const std::vector<std::uint64_t> &words) {
        auto last = std::find_if(words.rbegin(), words.rend(), [](auto word) { return word != 0; });
        State state;
        state.words_.assign(words.begin(), last.base());
        return state;
    }

    std::vector<std::uint64_t> words_; // The last is never 0.
};

// One pattern of exact bytes, matched on-line. A copy has the same state and shares the compiled
// pattern.
class Matcher {
  public:
    explicit Matcher(std::string_view pattern)
        : handle_(detail::create<edsm_matcher>(edsm_new, pattern.data(), pattern.size())),
          word_count_((pattern.size() + 63) / 64) {}
    Matcher(const Matcher &other)
        : handle_(detail::create<edsm_matcher>(edsm_clone, other.get())),
          word_count_(other.word_count_) {}
    Matcher(Matcher &&) noexcept = default;
    Matcher &operator=(const Matcher &other) { return *this = Matcher(other); }
    Matcher &operator=(Matcher &&) noexcept = default;

    // Each takes the next segment, and says whether an occurrence has its last letter in it.
    bool feed(std::string_view string) {
        const char *start = string.data();
        std::size_t length = string.size();
        return feed_arrays(&start, &length, 1);
    }
    bool feed(std::initializer_list<std::string_view> strings) { return feed<>(strings); }
    template <class Range, class = detail::IfRange<Range>> bool feed(const Range &strings) {
        strings_.assign(strings);
        return feed_arrays(strings_.starts(), strings_.lengths(), strings_.count());
    }

    State state() const {
        std::vector<std::uint64_t> words(word_count_);
        detail::check(edsm_active_prefixes(get(), words.data(), words.size()));
        return State::from_words(words);
    }

    void set_state(const State &state) {
        spread(state);
        detail::check(edsm_set_active_prefixes(get(), words_.data(), words_.size()));
    }

    void merge(const Matcher &other) { detail::check(edsm_merge(get(), other.get())); }
    void reset() { detail::check(edsm_reset(get())); }

    // The Active Prefixes problem alone. The matcher's own state stays as it is.
    template <class Range = std::initializer_list<std::string_view>>
    State solve(const State &active, const Range &strings) {
        spread(active);
        strings_.assign(strings);
        detail::check(edsm_solve_active_prefixes(get(), words_.data(), strings_.starts(),
                                                 strings_.lengths(), strings_.count(),
                                                 words_.data(), words_.size()));
        return State::from_words(words_);
    }

    void set_engine(Engine engine) {
        detail::check(edsm_set_engine(get(), static_cast<std::int32_t>(engine)));
    }

    std::uint64_t counter(const std::string &name) const {
        std::uint64_t value = 0;
        detail::check(edsm_counter(get(), name.c_str(), &value));
        return value;
    }

    // The C handle, which this object still owns.
    edsm_matcher *get() noexcept { return handle_.get(); }
    const edsm_matcher *get() const noexcept { return handle_.get(); }

  private:
    bool feed_arrays(const char *const *starts, const std::size_t *lengths, std::size_t count) {
        bool matched = false;
        detail::check(edsm_feed_segment(get(), starts, lengths, count, &matched));
        return matched;
    }

    void spread(const State &state) {
        words_ = state.words_;
        words_.resize(std::max(words_.size(), word_count_));
    }

    detail::Owned<edsm_matcher, edsm_free> handle_;
    std::size_t word_count_;
    std::vector<std::uint64_t> words_;
    detail::Strings strings_;
};

// Option structs with their sizes set and all else at its default.
struct PatternOptions : edsm_pattern_options {
    PatternOptions() : edsm_pattern_options{} { size = sizeof(edsm_pattern_options); }
};
struct TextOptions : edsm_text_options {
    TextOptions() : edsm_text_options{} { size = sizeof(edsm_text_options); }
};

using Match = edsm_match;
using Hit = edsm_hit;

inline std::string_view view(edsm_string string) noexcept { return {string.bytes, string.length}; }

// A compiled set of patterns.
class Patterns {
  public:
    template <class Range, class = detail::IfRange<Range>>
    explicit Patterns(const Range &patterns, const PatternOptions &options = {}) {
        detail::Strings strings;
        strings.assign(patterns);
        handle_.reset(detail::create<edsm_patterns>(edsm_patterns_new, strings.starts(),
                                                    strings.lengths(), strings.count(), &options));
    }
    Patterns(std::initializer_list<std::string_view> patterns, const PatternOptions &options = {})
        : Patterns(std::vector(patterns), options) {}

    static Patterns read(const std::string &path, const PatternOptions &options = {}) {
        Patterns read;
        read.handle_.reset(
            detail::create<edsm_patterns>(edsm_patterns_read, path.c_str(), &options));
        return read;
    }

    std::size_t size() const noexcept { return edsm_patterns_count(get()); }

    std::string_view name(std::size_t index) const {
        edsm_string string{};
        detail::check(edsm_patterns_get(get(), index, &string, nullptr));
        return view(string);
    }

    std::string_view letters(std::size_t index) const {
        edsm_string string{};
        detail::check(edsm_patterns_get(get(), index, nullptr, &string));
        return view(string);
    }

    const edsm_patterns *get() const noexcept { return handle_.get(); }

  private:
    Patterns() = default;

    detail::Owned<edsm_patterns, edsm_patterns_free> handle_;
};

// A pattern set, matched on-line. It is its own state: copy it at a fork, and merge at a join.
class Stream {
  public:
    explicit Stream(const Patterns &patterns)
        : handle_(detail::create<edsm_stream>(edsm_stream_new, patterns.get())) {}
    Stream(const Stream &other)
        : handle_(detail::create<edsm_stream>(edsm_stream_clone, other.get())) {}
    Stream(Stream &&) noexcept = default;
    Stream &operator=(const Stream &other) { return *this = Stream(other); }
    Stream &operator=(Stream &&) noexcept = default;

    // Each takes the next segment, and lists what ends in it.
    std::vector<Match> feed(std::string_view string) { return feed({string}); }
    std::vector<Match> feed(std::initializer_list<std::string_view> strings) {
        return feed<>(strings);
    }
    template <class Range, class = detail::IfRange<Range>>
    std::vector<Match> feed(const Range &strings) {
        strings_.assign(strings);
        std::size_t count = 0;
        detail::check(edsm_stream_feed(get(), strings_.starts(), strings_.lengths(),
                                       strings_.count(), &count));
        std::vector<Match> matches(count);
        for (std::size_t i = 0; i < count; i++)
            detail::check(edsm_stream_match(get(), i, &matches[i]));
        return matches;
    }

    // Adds the active prefixes of `other`, and says whether any was new.
    bool merge(const Stream &other) {
        if (*this == other) return false;
        const Stream before = *this;
        detail::check(edsm_stream_merge(get(), other.get()));
        return *this != before;
    }

    void reset() { detail::check(edsm_stream_reset(get())); }

    friend bool operator==(const Stream &a, const Stream &b) {
        bool equal = false;
        detail::check(edsm_stream_equal(a.get(), b.get(), &equal));
        return equal;
    }
    friend bool operator!=(const Stream &a, const Stream &b) { return !(a == b); }

    edsm_stream *get() noexcept { return handle_.get(); }
    const edsm_stream *get() const noexcept { return handle_.get(); }

  private:
    detail::Owned<edsm_stream, edsm_stream_free> handle_;
    detail::Strings strings_;
};

// A text that is loaded once. Any number of threads may search it at the same time.
class Text {
  public:
    explicit Text(const std::string &path, const TextOptions &options = {})
        : handle_(detail::create<edsm_text>(edsm_text_load, path.c_str(), &options)) {}

    std::int32_t format() const noexcept { return edsm_text_format(get()); }
    std::vector<std::string_view> warnings() const { return sentences(edsm_text_warning); }
    std::vector<std::string_view> notes() const { return sentences(edsm_text_note); }

    // Calls `on_hit(const Hit &)`, which returns nothing, or false to stop. What it throws stops
    // the search too, and is thrown again once the library has returned.
    template <class OnHit>
    void search(const Patterns &patterns, OnHit on_hit, std::size_t threads = 1) const {
        struct Call {
            OnHit &on_hit;
            std::exception_ptr thrown;
        } call{on_hit, nullptr};
        auto relay = [](const Hit *hit, void *context) noexcept -> std::int32_t {
            Call &relayed = *static_cast<Call *>(context);
            try {
                if constexpr (std::is_void_v<std::invoke_result_t<OnHit &, const Hit &>>) {
                    return relayed.on_hit(*hit), 0;
                } else {
                    return !relayed.on_hit(*hit);
                }
            } catch (...) {
                relayed.thrown = std::current_exception();
                return 1;
            }
        };
        edsm_status status = edsm_text_search(get(), patterns.get(), threads, relay, &call);
        if (call.thrown) std::rethrow_exception(call.thrown);
        detail::check(status);
    }

    const edsm_text *get() const noexcept { return handle_.get(); }

  private:
    template <class Function> std::vector<std::string_view> sentences(Function sentence) const {
        std::vector<std::string_view> all;
        while (const char *next = sentence(get(), all.size())) all.push_back(next);
        return all;
    }

    detail::Owned<edsm_text, edsm_text_free> handle_;
};

namespace detail {

inline State state_of(const Matcher &matcher) { return matcher.state(); }
inline Stream state_of(const Stream &stream) { return stream; }

inline void resume(Matcher &matcher, const State &state) { matcher.set_state(state); }
inline void resume(Stream &stream, const Stream &state) {
    stream.reset();
    check(edsm_stream_merge(stream.get(), state.get()));
}

template <class Nodes> using NodeOf = std::decay_t<decltype(*std::begin(std::declval<Nodes &>()))>;

// Feeds each node from the merged states of its predecessors, again whenever that grows. States
// only grow, so this ends, and a node's last result holds all its earlier ones.
template <class Reader, class Nodes, class Sequence, class Successors, class Report>
void fixed_point(Reader &reader, const Nodes &starts, Sequence &sequence, Successors &successors,
                 Report report) {
    using Node = NodeOf<const Nodes>;
    using Value = decltype(state_of(reader));
    struct Place {
        Node node;
        Value entry;
        std::decay_t<decltype(reader.feed(std::string_view()))> result;
        bool waiting;
    };
    std::deque<Place> places; // Its items stay put as it grows.
    std::unordered_map<Node, Place *> known;
    std::deque<Place *> queue;

    auto reach = [&](const Node &node, const Value &state) {
        Place *&place = known[node];
        if (!place) {
            place = &places.emplace_back(Place{node, state, {}, true});
            queue.push_back(place);
        } else if (place->entry.merge(state) && !std::exchange(place->waiting, true)) {
            queue.push_back(place);
        }
    };

    const Value initial = state_of(reader);
    for (const Node &node : starts) reach(node, initial);
    for (; !queue.empty(); queue.pop_front()) {
        Place &place = *queue.front();
        place.waiting = false;
        resume(reader, place.entry);
        place.result = reader.feed(std::string_view(sequence(std::as_const(place.node))));
        const Value exit = state_of(reader);
        // True tells libhandlegraph's follow_edges to go on.
        auto visit = [&](const Node &next) { return reach(next, exit), true; };
        if constexpr (std::is_invocable_v<Successors &, const Node &>) {
            for (const Node &next : successors(std::as_const(place.node))) visit(next);
        } else {
            successors(std::as_const(place.node), visit);
        }
    }
    for (Place &place : places) report(place.node, place.result);
}

} // namespace detail

// Finds every node in which an occurrence has its last letter, over all walks from `starts`, in
// any directed graph, cycles included. To search a whole graph, start from all its nodes; that is
// fastest in an order close to topological. Each start is entered with the matcher's state.
//
// A node is any copyable value with std::hash and ==. In a bidirected graph each orientation is a
// node. `sequence(node)` returns something that converts to std::string_view. `successors` is
// either `successors(node)`, which returns a range of nodes, or `successors(node, visit)`, which
// calls `visit(next)` on each. The nodes come back once each, in the order first reached.
template <class Nodes, class Sequence, class Successors>
std::vector<detail::NodeOf<const Nodes>> walk(Matcher matcher, const Nodes &starts,
                                              Sequence sequence, Successors successors) {
    std::vector<detail::NodeOf<const Nodes>> ends;
    detail::fixed_point(matcher, starts, sequence, successors, [&](const auto &node, bool matched) {
        if (matched) ends.push_back(node);
    });
    return ends;
}

// The same for a pattern set: each node with each match that ends in it. Where the graph has both
// orientations of its nodes, compile the patterns with EDSM_FORWARD_ONLY.
template <class Nodes, class Sequence, class Successors>
std::vector<std::pair<detail::NodeOf<const Nodes>, Match>>
walk(Stream stream, const Nodes &starts, Sequence sequence, Successors successors) {
    std::vector<std::pair<detail::NodeOf<const Nodes>, Match>> ends;
    detail::fixed_point(stream, starts, sequence, successors, [&](const auto &node, auto &matches) {
        for (const Match &match : matches) ends.emplace_back(node, match);
    });
    return ends;
}

} // namespace edsm

#endif // EDSM_HPP
