using FastOracle.Tests.Reference;
using FastOracle.Tests.Scenes;

namespace FastOracle.Tests.Queries;

/// <summary>
/// Other spaces, nearest neighbours, a limit on hops and lazy checks against brute force, with every twist.
/// </summary>
[Parallelizable(ParallelScope.All)]
public class OtherGraphTests
{
    private static readonly Twist[] Shapes =
        [Twist.Spheres, Twist.Boxes, Twist.Clearance, Twist.Obstacles, Twist.Zones, Twist.Layers];

    [Flags]
    public enum Rules
    {
        None = 0,
        Periods = 1,
        Weights = 2,
        Wide = 4,
        Neighbours = 8,
        MaxHops = 16,
        PointVeto = 32,
        RouteChecks = 64,
        Verdicts = 128,
    }

    [Test]
    public void Each_rule_with_some_twists([Values] Rules rule)
    {
        var random = new Random(500 + (int)rule);
        Check(random, Effort.Of(24), () => rule);
    }

    [Test]
    public void Rules_together([Range(1, 4)] int seed)
    {
        var random = new Random(900 + seed);
        Check(random, Effort.Of(24), () => (Rules)(random.Next(256) & random.Next(256)));
    }

    private static void Check(Random random, int rounds, Func<Rules> draw)
    {
        (int found, int unreachable) = (0, 0);
        for (int round = 0; round < rounds; round++)
        {
            Rules rules = draw();
            using var world = new World(SceneFor(rules, random), vectorBits: 128 << (round % 3));
            Twist[] twists = [.. TwistsFor(rules, random, round % 4 * 2)];
            Question question = WithRules(Question.Draw(world, world.AnyRadius(), twists), rules, twists);
            using Verdicts? verdicts = rules.HasFlag(Rules.Verdicts) ? world.Oracle.CreateVerdicts() : null;
            try
            {
                for (int pair = 0; pair < 4; pair++)
                {
                    question = question with { From = world.AnyId(), To = world.AnyId(), Verdicts = verdicts };
                    _ = question.CheckRoute() ? found++ : unreachable++;
                }

                question.CheckBatches();
                question.CheckAnalysis();
                (question with { MaxHops = -1 }).CheckGap();
                if (!world.Scene.OnSphere)
                {
                    world.CheckLookups(Math.Min(question.Radius, 1e150), random.GetItems([0, 1, 7, 70, 999], 1)[0]);
                }

                // Nothing that was found or remembered for the old points may serve the new.
                world.Change(3);
                (question with { From = world.AnyId(), To = world.AnyId(), Via = [], Avoid = [] }).CheckRoute();
            }
            catch
            {
                TestContext.Out.WriteLine($"Round {round}: {question}, with {rules}; {string.Join(", ", twists)}");
                throw;
            }
        }

        Assert.That(Math.Min(found, unreachable), Is.Positive, "The questions must have both kinds of answer.");
    }

    private static Scene SceneFor(Rules rules, Random random)
    {
        Scene scene = Scene.Any(random, rules.HasFlag(Rules.Wide) ? 90 : 150);
        bool isScaled = (rules & (Rules.Periods | Rules.Weights)) != 0;
        if (isScaled || rules.HasFlag(Rules.Wide))
        {
            int dimension = rules.HasFlag(Rules.Wide) ? random.GetItems([17, 24, 33, 70], 1)[0] : scene.Dimension;
            Shape shape = scene.Shape == Shape.Huge ? Shape.Uniform : scene.Shape;
            scene = new(shape, dimension, scene.Count, scene.Seed);
        }

        // On a sphere the reference rounds otherwise, and so cannot tell which of a lattice's neighbours tie.
        if (scene is { OnSphere: true, Shape: Shape.Lattice })
        {
            scene = new(Shape.Uniform, 2, scene.Count, scene.Seed, OnSphere: true);
        }

        // A period of 0.5 puts a lattice on the seam, and folds other points over one another.
        double[] periods =
            rules.HasFlag(Rules.Periods) ? random.GetItems([0, 0.5, 1, 1, 2 * Math.PI], scene.Dimension) : [];
        int turns = random.GetItems([0, 0, 1, 1000], 1)[0];
        double Turned(double x, int axis) => x + (periods.ElementAtOrDefault(axis) * random.Next(-turns, turns + 1));
        return scene with
        {
            Periods = periods,
            Weights = rules.HasFlag(Rules.Weights) ? random.GetItems([0.01, 0.5, 1, 3], scene.Dimension) : [],
            Points = [.. scene.Points.Select(point => point.Select(Turned).ToArray())],
        };
    }

    private static IEnumerable<Twist> TwistsFor(Rules rules, Random random, int count)
    {
        Twist[] Unless(Rules any, params Twist[] twists) => (rules & any) == 0 ? [] : twists;
        Twist[] refused =
        [
            .. Unless(Rules.Periods | Rules.Weights | Rules.Wide, Shapes),
            .. Unless(Rules.Neighbours | Rules.Verdicts, Twist.Budget),
            .. Unless(Rules.MaxHops, Twist.Budget, Twist.Partial, Twist.Waypoints),
            .. Unless(Rules.RouteChecks, Twist.Budget, Twist.Partial, Twist.FewestHops),
        ];
        Twist[] needed = [.. Unless(Rules.RouteChecks | Rules.Verdicts, Twist.Veto)];
        Twist[] often = random.Next(3) == 0 ? [Twist.Prepared] : [];
        return random.GetItems(Enum.GetValues<Twist>(), count).Concat(often).Except(refused).Union(needed);
    }

    private static Question WithRules(Question question, Rules rules, Twist[] twists)
    {
        (World world, Random random) = (question.World, question.World.Random);
        if (rules.HasFlag(Rules.Neighbours))
        {
            // Costs and shapes were drawn to suit the radius, which a power also needs to be finite.
            bool isEndless = random.Next(2) == 0 && question.Power == 1;
            int[] counts = [1, 2, 3, 5, 10, 66, world.Ids.Length - 1, world.Ids.Length];
            question = question with
            {
                Neighbors = Math.Max(random.GetItems(counts, 1)[0], 1),
                Radius = isEndless ? double.PositiveInfinity : question.Radius,
            };
            if (twists.Contains(Twist.Prepared) && random.Next(3) > 0)
            {
                long budget = random.Next(4) == 0 ? 64 * (world.Points.Count + 64) : 0;
                world.Oracle.Prepare(question.Radius, new() { Neighbors = question.Neighbors, MemoryBudget = budget });
                if (random.Next(2) == 0)
                {
                    world.Reload();
                }
            }
        }

        bool checksRoutes = rules.HasFlag(Rules.RouteChecks);
        return question with
        {
            MaxHops = rules.HasFlag(Rules.MaxHops) && !checksRoutes ? random.Next(7) : -1,
            PointVetoShare = rules.HasFlag(Rules.PointVeto) ? 0.4 * random.NextDouble() : null,
            Check = checksRoutes ? CheckMode.Route : CheckMode.Hop,
        };
    }
}
