// How a planner's cost falls with time, and a plot of it.
#pragma once
#include <fstream>
#include <stdexcept>

#include "harness/points.hpp"

inline double median(std::vector<double> values) {
    std::sort(values.begin(), values.end());
    return (values[values.size() / 2] + values[(values.size() - 1) / 2]) / 2;
}

struct Moment {
    double seconds, cost;
};
using Trace = std::vector<Moment>;

// One planner's runs on one problem.
struct Traces {
    std::string planner;
    std::vector<Trace> runs;

    static double costAt(const Trace &run, double seconds) {
        double best = Inf;
        for (Moment moment : run)
            best = moment.seconds <= seconds ? std::min(best, moment.cost) : best;
        return best;
    }
    double medianCostAt(double seconds) const {
        std::vector<double> costs;
        for (const Trace &run : runs)
            costs.push_back(costAt(run, seconds));
        return median(costs);
    }
    // Infinity unless over half of the runs came down to that cost.
    double medianSecondsTo(double cost) const {
        std::vector<double> times(runs.size(), Inf);
        for (size_t i = 0; i < runs.size(); i++)
            for (Moment moment : runs[i])
                times[i] = moment.cost <= cost ? std::min(times[i], moment.seconds) : times[i];
        return median(times);
    }
};

// An SVG file with a panel for each problem: the median cost, over the best known, against the logarithm of time.
class CostPlot {
public:
    CostPlot(double seconds, double goodEnough) : lastTime(seconds), mark(goodEnough) {}

    void add(const std::string &title, const std::vector<Traces> &planners, double bestCost) {
        panels +=
            text("<g transform='translate(%d)'>\n", Width * count++) + label(x(FirstTime), Top - 12, title, "start");
        for (int percent = 0; percent <= MostPercent; percent += PercentStep)
            panels += line(Left, y(1 + percent / 100.0), Right, y(1 + percent / 100.0), "stroke='#ddd'") +
                      label(Left - 6, y(1 + percent / 100.0) + 4, text("+%d%%", percent), "end");
        for (double seconds = FirstTime; seconds <= lastTime * 1.001; seconds *= 10)
            panels += line(x(seconds), Top, x(seconds), Bottom, "stroke='#ddd'") +
                      label(x(seconds), Bottom + 16, duration(seconds), "middle");
        panels += line(Left, y(mark), Right, y(mark), "stroke='black' stroke-dasharray='2 3'");
        legend.clear();
        for (size_t i = 0; i < planners.size(); i++) {
            std::string pen = text("stroke='%s' stroke-width='2'", Colours[i % std::size(Colours)]);
            panels += "<polyline fill='none' " + pen + " points='" + curve(planners[i], bestCost) + "'/>\n";
            double left = Left + LegendStep * i;
            legend += line(left, Height - 16, left + 18, Height - 16, pen) +
                      label(left + 22, Height - 12, planners[i].planner, "start");
        }
        panels += "</g>\n";
    }

    void save(const std::string &path) const {
        std::ofstream file(path);
        file << text("<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' font-family='Helvetica, Arial, "
                     "sans-serif' font-size='12'>\n<rect width='100%%' height='100%%' fill='white'/>\n",
                     Width * std::max(count, 3), Height)
             << panels << legend << "</svg>\n";
        if (!file.flush())
            throw std::runtime_error("cannot write the plot to " + path);
    }

private:
    static constexpr int Width = 330, Height = 320, Left = 50, Right = 315, Top = 30, Bottom = 260, LegendStep = 172;
    static constexpr int MostPercent = 50, PercentStep = 10, CurveSteps = 80;
    static constexpr double FirstTime = 1e-4;
    // Okabe and Ito's, which readers with any colour vision can tell apart.
    static constexpr const char *Colours[] = {"#d55e00", "#e69f00", "#0072b2", "#56b4e9", "#009e73", "#cc79a7"};

    double x(double seconds) const {
        return Left + (Right - Left) * std::log(seconds / FirstTime) / std::log(lastTime / FirstTime);
    }
    static double y(double ratio) { return Bottom - (Bottom - Top) * (ratio - 1) * 100 / MostPercent; }

    std::string curve(const Traces &traces, double bestCost) const {
        std::string points;
        for (int step = 0; step <= CurveSteps; step++) {
            double seconds = FirstTime * std::pow(lastTime / FirstTime, double(step) / CurveSteps);
            if (double height = y(traces.medianCostAt(seconds) / bestCost); height >= Top)
                points += text("%.1f,%.1f ", x(seconds), height);
        }
        return points;
    }
    static std::string line(double x1, double y1, double x2, double y2, const std::string &pen) {
        return text("<path d='M%.1f %.1fL%.1f %.1f' %s/>\n", x1, y1, x2, y2, pen.c_str());
    }
    static std::string label(double x, double y, const std::string &words, const char *anchor) {
        return text("<text x='%.1f' y='%.1f' text-anchor='%s'>%s</text>\n", x, y, anchor, words.c_str());
    }

    double lastTime, mark;
    int count = 0;
    std::string panels, legend;
};
