from tests.soak.tabs import many_tabs, started


def test_tabs_stay_apart_and_are_freed_when_closed(browser, tmp_path):
    with started(tmp_path) as server:
        many_tabs(browser, server, "english-basics.cascade", tabs=2, rounds=2)
        server.megabytes("with every tab closed", sessions=0)
