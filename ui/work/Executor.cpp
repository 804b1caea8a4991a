#include "ui/work/Executor.h"

#include "ui/work/CallQueue.h"

#include <QElapsedTimer>

namespace tessera::ui {
namespace {

class ThreadExecutor : public Executor {
public:
    explicit ThreadExecutor(Index threads) : worker_(threads, [this](const Progress& progress) { report(progress); }) {}

    void enqueue(Task task) override {
        worker_.enqueue(
            [this, job = std::move(task.job), listener = std::move(task.onProgress)](Context& context) {
                listener_ = listener;
                job(context);
            },
            std::move(task.onFailure));
    }

    void cancel() override { worker_.cancel(); }
    void post(std::function<void()> call) override { calls_.post(std::move(call)); }

private:
    void report(const Progress& progress) {
        if (listener_ && (!sinceProgress_.isValid() || sinceProgress_.hasExpired(100) || !progress.forecast.empty())) {
            sinceProgress_.start();
            listener_(progress);
        }
    }

    // Only the worker's thread uses these two.
    Context::Listener listener_;
    QElapsedTimer sinceProgress_;

    CallQueue calls_;
    Worker worker_;
};

} // namespace

std::unique_ptr<Executor> makeThreadExecutor(Index threads) {
    return std::make_unique<ThreadExecutor>(threads);
}

} // namespace tessera::ui
