// Verdicts. Include <fastoracle.hpp>, not this file.
#ifndef FASTORACLE_VERDICTS_HPP
#define FASTORACLE_VERDICTS_HPP

#include "oracle.hpp"

FASTORACLE_BEGIN_NAMESPACE

// A veto's answers, kept from call to call. It serves one call at a time.
class Verdicts {
public:
    static Result<Verdicts> create(const Oracle &oracle, bool symmetric = false) {
        detail::Steps steps;
        fo_verdicts *handle = nullptr;
        steps.call(fo_verdicts_create, oracle.get(), symmetric, &handle);
        return steps.done(Verdicts(handle));
    }
#if FASTORACLE_EXCEPTIONS
    explicit Verdicts(const Oracle &oracle, bool symmetric = false) : Verdicts(create(oracle, symmetric)) {}
#endif

    fo_verdicts *get() const { return handle_.get(); }
    Result<int64_t> count() const {
        detail::Steps steps;
        int64_t result = 0;
        steps.call(fo_verdicts_count, get(), &result);
        return steps.done(result);
    }
    Result<void> forget_all() {
        detail::Steps steps;
        steps.call(fo_verdicts_forget_all, get());
        return steps.done();
    }
    Result<void> forget(fo_shape_kind kind, View<double> numbers) {
        detail::Steps steps;
        steps.call(fo_verdicts_forget, get(), kind, numbers.data, numbers.size);
        return steps.done();
    }

private:
    explicit Verdicts(fo_verdicts *handle) : handle_(handle) {}

    std::unique_ptr<fo_verdicts, detail::Destroyer<fo_verdicts_destroy>> handle_;
};

FASTORACLE_END_NAMESPACE

#endif
