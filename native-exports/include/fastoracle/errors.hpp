// Errors: thrown, or returned where exceptions are switched off. Include <fastoracle.hpp>, not this file.
#ifndef FASTORACLE_ERRORS_HPP
#define FASTORACLE_ERRORS_HPP

#include "../fastoracle.h"

#include <exception>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>

// The two forms have different symbols, so that one program may hold files that are compiled each way.
#if defined(__cpp_exceptions) || defined(_CPPUNWIND)
#define FASTORACLE_EXCEPTIONS 1
#define FASTORACLE_BEGIN_NAMESPACE namespace fastoracle {
#define FASTORACLE_END_NAMESPACE }
#else
#define FASTORACLE_EXCEPTIONS 0
/* clang-format off */
#define FASTORACLE_BEGIN_NAMESPACE namespace fastoracle { inline namespace no_exceptions {
#define FASTORACLE_END_NAMESPACE } }
/* clang-format on */
#endif

FASTORACLE_BEGIN_NAMESPACE

struct Error : std::runtime_error {
    Error(fo_status code, const std::string &message) : std::runtime_error(message), status(code) {}
    fo_status status;
};

#if FASTORACLE_EXCEPTIONS

// What a method returns: with exceptions, simply its value.
template <class T> using Result = T;

#else

// What a method returns: a value or an error, like std::expected. To ask for the one that is not there aborts.
template <class T> class Result;

template <> class [[nodiscard]] Result<void> {
public:
    Result() = default;
    explicit Result(const Error &error) : error_(error) {}
    bool has_value() const { return !error_; }
    explicit operator bool() const { return has_value(); }
    const Error &error() const { return error_.value(); }

private:
    std::optional<Error> error_;
};

template <class T> class [[nodiscard]] Result : public Result<void> {
public:
    explicit Result(const Error &error) : Result<void>(error) {}
    explicit Result(T value) : value_(std::move(value)) {}
    T &operator*() & { return value_.value(); }
    const T &operator*() const & { return value_.value(); }
    T operator*() && { return std::move(value_.value()); }
    T *operator->() { return &value_.value(); }
    const T *operator->() const { return &value_.value(); }

private:
    std::optional<T> value_;
};

#endif

FASTORACLE_END_NAMESPACE

#endif
