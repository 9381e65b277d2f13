"""The weathers that go by a name."""

from cloudrender.weather.conditions import Conditions, Deck

NAMED = {
    "clear": Conditions((), 3, 270, 90e3),
    "fair": Conditions((Deck("cumulus", 0.22, 1300, 900), Deck("cirrus", 0.12, 8500, 1500)), 5, 270, 60e3),
    "hazy": Conditions((Deck("cumulus", 0.1, 1700, 700), Deck("cirrostratus", 0.5, 8500, 1300)), 2, 140, 11e3),
    "mackerel": Conditions(
        (Deck("altocumulus", 0.5, 4600, 400), Deck("cirrocumulus", 0.2, 7500, 130), Deck("cirrus", 0.15, 9000, 1500)),
        7,
        240,
        55e3,
    ),
    "broken": Conditions(
        (Deck("cumulus", 0.2, 900, 1000), Deck("stratocumulus", 0.55, 1700, 700), Deck("altocumulus", 0.2, 4200, 450)),
        8,
        290,
        45e3,
    ),
    "showers": Conditions(
        (
            Deck("cumulus", 0.3, 900, 4200, "congestus", rain=0.5),
            Deck("altocumulus", 0.12, 4300, 450),
            Deck("cirrus", 0.15, 8000, 1500),
        ),
        10,
        300,
        60e3,
    ),
    "thunderstorm": Conditions(
        (Deck("cumulonimbus", 0.3, 1100, 10_500, rain=0.9), Deck("altocumulus", 0.2, 4000, 460)), 9, 220, 35e3
    ),
    "warm-front": Conditions(
        (
            Deck("cumulus", 0.08, 900, 500),
            Deck("altostratus", 0.55, 3800, 1400, density=0.7, virga=0.2),
            Deck("cirrostratus", 1, 8000, 1500),
        ),
        9,
        200,
        30e3,
    ),
    "overcast": Conditions((Deck("stratocumulus", 1, 800, 800), Deck("altostratus", 0.7, 3000, 1200)), 6, 250, 25e3),
    "rain": Conditions((Deck("nimbostratus", 1, 400, 3200, rain=0.5),), 10, 210, 14e3),
    "snow": Conditions((Deck("nimbostratus", 1, 400, 2200, density=0.7, snow=0.4),), 5, 50, 12e3),
    "fog": Conditions((Deck("fog", 0.95, 0, 70), Deck("cirrus", 0.1, 8500, 1500)), 1, 90, 12e3),
}
