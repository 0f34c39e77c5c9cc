// SPDX-License-Identifier: MIT
pragma solidity ^0.8.0;

interface Erc20 {
    function transfer(address to, uint256 amount) external returns (bool);
    function transferFrom(address from, address to, uint256 amount) external returns (bool);
}

/// Stands in for Kuru's margin account, whose bytecode is not published. Token zero is the chain's coin.
contract Margin {
    error InsufficientBalance();

    mapping(address => mapping(address => uint256)) public getBalance;
    mapping(address => bool) private isMarket;

    modifier onlyMarket() {
        require(isMarket[msg.sender]);
        _;
    }

    receive() external payable {}

    function list(address market) external {
        isMarket[market] = true;
    }

    function deposit(address user, address token, uint256 amount) external payable {
        require(msg.value == (token == address(0) ? amount : 0));
        if (token != address(0)) Erc20(token).transferFrom(msg.sender, address(this), amount);
        getBalance[user][token] += amount;
    }

    function withdraw(uint256 amount, address token) external {
        debit(msg.sender, token, amount);
        credit(msg.sender, token, amount, false);
    }

    function debitUser(address user, address token, uint256 amount) external onlyMarket returns (bool) {
        debit(user, token, amount);
        return true;
    }

    function creditUser(address user, address token, uint256 amount, bool useMargin) external onlyMarket returns (bool) {
        credit(user, token, amount, useMargin);
        return true;
    }

    function creditUsersEncoded(bytes calldata credits) external onlyMarket returns (bool) {
        for (uint256 at = 0; at < credits.length; at += 128) {
            (address user, address token, uint256 amount, bool useMargin) =
                abi.decode(credits[at:at + 128], (address, address, uint256, bool));
            credit(user, token, amount, useMargin);
        }
        return true;
    }

    function debit(address user, address token, uint256 amount) private {
        if (getBalance[user][token] < amount) revert InsufficientBalance();
        getBalance[user][token] -= amount;
    }

    function credit(address user, address token, uint256 amount, bool useMargin) private {
        if (useMargin) {
            getBalance[user][token] += amount;
        } else if (token == address(0)) {
            (bool paid,) = user.call{value: amount}("");
            require(paid);
        } else {
            Erc20(token).transfer(user, amount);
        }
    }
}
