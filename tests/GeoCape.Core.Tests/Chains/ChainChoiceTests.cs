using GeoCape.Core.Chains;
using GeoCape.Core.Model;
using GeoCape.Core.Rules;
using GeoCape.Testing;

namespace GeoCape.Core.Tests.Chains;

public sealed class ChainChoiceTests
{
    [Fact]
    public void The_chosen_chain_is_the_best_of_all_and_of_each_length()
    {
        for (var seed = 0; seed < 600; seed++)
        {
            var day = ValuedDays.Draw(seed, slots: 10);
            var pins = day.Fixed.Where(pin => pin.Scene == day.Scenes[0].Id);
            var problem = new Problem(day with { Scenes = [day.Scenes[0]], Fixed = [.. pins] });
            var random = new Random(seed);
            var costs = ValuedDays.Starts(problem).ToDictionary(start => start, _ => seed % 2 * random.NextDouble());
            var all = ValuedDays.Subsets(problem, costs.Keys);
            var choice = new ChainChoice(Candidates.Alone(problem, 0), start => costs[start]);

            Assert.Equal(all.Max(Profit), Profit(choice.Best()), 1e-9);
            for (var visits = 1; visits < 6; visits++)
            {
                var best = all.Where(chain => chain.Length == visits).Select(Profit).DefaultIfEmpty(-99).Max();
                Assert.Equal(best, choice.BestWith(visits) is { } chain ? Profit(chain) : -99, 1e-9);
            }

            double Profit(Placement[] chain)
            {
                Assert.Null(ScheduleRules.FindFault(problem, chain));
                return ScheduleRules.Gain(problem, chain) - chain.Sum(seen => costs[seen]);
            }
        }
    }

    [Fact]
    public void Across_instruments_it_earns_what_the_certificate_allows()
    {
        for (var seed = 0; seed < 300; seed++)
        {
            var day = RandomMissions.Of(15 * seed, slots: 20);
            var problem = new Problem(day with { Scenes = [day.Scenes[0]], Fixed = [] });

            var earned = Earning.Total(problem.Scenes[0], new ChainChoice(Candidates.Alone(problem, 0)).Best());

            Assert.Equal(Certificate.UnroundedBound(problem, [[]], []), earned, 1e-9);
        }
    }

    [Theory]
    [InlineData(1e-9)]
    [InlineData(1)]
    [InlineData(1e9)]
    public void Over_a_long_day_it_earns_what_the_certificate_allows(double value)
    {
        for (var seed = 0; seed < 30; seed++)
        {
            var random = new Random(seed);
            var scene = new Scene
            {
                Id = "bay",
                Windows = [new(0, 250), new(270, 599)],
                Quality = ValuedDays.Sky(random, 600),
                Modes = seed % 3 == 0 ? [new("quick", 1, 0.6), new("full", 3, 1)] : [],
                VisitValue = seed % 2 * 0.1 * value,
                Quota = new(random.Next(30), value),
                MaxVisits = random.Next(5, 80),
            };
            var gain = new GainRule(random.Next(1, 30), 150, value * random.NextDouble(), value * random.NextDouble());
            var problem = new Problem(new Instance { Name = "day", Gain = gain, Scenes = [scene] });

            var earned = Earning.Total(problem.Scenes[0], new ChainChoice(Candidates.Alone(problem, 0)).Best());

            Assert.Equal(1, earned / Certificate.UnroundedBound(problem, [[]], []), 1e-11);
        }
    }
}
